import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratchFolder } from './cli.js';
import { noProgram } from './needs.js';

export const noPseudoTerminal = noProgram('socat');

/**
 * A serial port at `path` until the test ends. Its far end is `far.stdin` and `far.stdout`, or with `loopBack` a cable
 * from its output to its input. Give the same path again to plug it back in.
 */
export async function pseudoTerminal({ path = join(scratchFolder(), 'midi'), loopBack = false } = {}) {
  const far = spawn('socat', [`pty,rawer,link=${path}`, loopBack ? 'pipe' : 'stdio'], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const ended = once(far, 'exit');
  const unplug = async () => {
    far.kill();
    await ended;
  };
  onTestFinished(unplug);
  await vi.waitUntil(() => existsSync(path), { timeout: 20_000, interval: 5 });
  return { path, far, unplug };
}
