import { readdirSync } from 'node:fs';
import type { Commands } from './program.js';

/** Each file in commands/ is the command of that name. If `requested` is one, loading it alone keeps the start quick. */
export async function loadCommands(requested: string | undefined): Promise<Commands> {
  const files = readdirSync(new URL('./commands/', import.meta.url));
  const names = files.filter((file) => file.endsWith('.js')).map((file) => file.slice(0, -'.js'.length));
  const commands: Commands = {};
  for (const name of requested !== undefined && names.includes(requested) ? [requested] : names) {
    commands[name] = await import(`./commands/${name}.js`);
  }
  return commands;
}
