import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished, vi } from 'vitest';
import type { BoxStatus } from '../../../src/ui/box.js';
import { CLI_PATH, jsonLines, scratchFolder } from '../cli.js';

type Values = Record<string, string | number | boolean>;

type Fault =
  | { thread: 'audio' | 'wire' | 'main'; fault: 'none' | 'crash' | 'stall' | 'crash always' }
  | { blockMs: number }
  | { stepClockMs: number };

const FAULTS_URL = new URL('./faults.mjs', import.meta.url).href;
/** The longest buffer, so that a busy machine causes no overrun of its own. */
const DEFAULTS = { 'web.port': 0, 'audio.buffer': 100 };

export const eventually = <Result>(check: () => Result | Promise<Result>) =>
  vi.waitFor(check, { timeout: 40_000, interval: 25 });

export const setArguments = (settings: Values) =>
  Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);

/** Runs the built `timekeeper run` on loopback until the test ends. */
export async function runBox(args: string[], settings: Values = {}, { env = {}, dataDir = scratchFolder() } = {}) {
  const sets = setArguments({ ...DEFAULTS, ...settings });
  const child = spawn(
    process.execPath,
    ['--import', FAULTS_URL, CLI_PATH, 'run', '--data-dir', dataDir, ...sets, ...args],
    { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] },
  );
  const ended = once(child, 'close');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return (await ended)[0] as number | null;
  };
  onTestFinished(async () => void (await stop('SIGKILL')));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.on('data', (text) => {
      printed[name] += text;
    });
  const failed = ended.then(() => Promise.reject(new Error(`the box ended: ${printed.stderr}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout as NodeJS.ReadableStream), 'line'), failed]);

  async function request(method: string, route: string, body?: unknown) {
    const headers = { 'content-type': 'application/json', connection: 'close' };
    const response = await fetch(url + route, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${route}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  }
  const status = (): Promise<BoxStatus> => request('GET', '/api/status');
  const until = (what: string, holds: (status: BoxStatus) => unknown) =>
    eventually(async () => {
      const now = await status();
      if (!holds(now))
        throw new Error(`never ${what}: ${JSON.stringify({ ...now, inputs: undefined })}\n${printed.stderr}`);
      return now;
    });
  return {
    url: url as string,
    child,
    dataDir,
    printed,
    stop,
    request,
    status,
    until,
    set: (patch: Values) => request('PATCH', '/api/settings', patch),
    log: () => jsonLines(printed.stderr.slice(0, printed.stderr.lastIndexOf('\n') + 1)),
    untilState: (state: BoxStatus['state']) => until(state, (now) => now.state === state),
    async untilDevice(role: string, state: string) {
      const find = ({ devices }: BoxStatus) => devices.find((device) => device.role === role && device.state === state);
      return find(await until(`${role} ${state}`, find));
    },
    async inject(fault: Fault) {
      child.send(fault);
      await once(child, 'message');
    },
  };
}
