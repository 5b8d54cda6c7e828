// A box in a network namespace, and the programs that run beside it.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { eventually, setArguments } from '../box/run.js';
import { CLI_PATH, scratchFolder } from '../cli.js';
import type { NetworkHost } from '../netns.js';

export async function runOn(host: Pick<NetworkHost, 'prefix'>, ...command: string[]) {
  const [program, ...args] = [...host.prefix, ...command];
  return (await promisify(execFile)(program, args, { timeout: 30_000 })).stdout;
}

/** What a program prints, as a list that grows. */
export function linesOf(stream: NodeJS.ReadableStream) {
  const lines: string[] = [];
  createInterface(stream).on('line', (line) => lines.push(line));
  return lines;
}

/** `wrapper` is a command that ends by running its arguments. */
export async function boxOn(host: NetworkHost, settings: Record<string, string | number>, wrapper: string[] = []) {
  const sets = setArguments({ 'web.port': 0, 'audio.buffer': 100, ...settings });
  const [program, ...args] = [
    ...wrapper,
    process.execPath,
    CLI_PATH,
    'run',
    '--sim',
    '--data-dir',
    scratchFolder(),
    ...sets,
  ];
  const child = host.spawn(program, args);
  child.stderr.resume();
  const [url] = await once(createInterface(child.stdout), 'line');
  const status = async () => JSON.parse(await runOn(host, 'curl', '-s', '--noproxy', '*', `${url}/api/status`));
  const until = (wanted: object) => eventually(async () => expect(await status()).toMatchObject(wanted));
  return { child, status, until };
}
