// Starts `timekeeper run --sim` for a benchmark, on loopback and with a data folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const CLI_PATH = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), 'timekeeper-bench-'));
const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill();
  rmSync(scratch, { recursive: true, force: true });
});

/** A serial port that needs socat. Its far end is `far.stdin` and `far.stdout`. */
export async function serialPort() {
  const path = join(mkdtempSync(join(scratch, 'port-')), 'midi');
  const far = spawn('socat', [`pty,rawer,link=${path}`, 'stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  children.add(far);
  await once(far, 'spawn');
  while (!existsSync(path)) await sleep(5);
  return { path, far };
}

export async function startBox(settings, { args = [], nodeArgs = [], env = {} } = {}) {
  const sets = Object.entries({ 'web.port': 0, ...settings }).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
  const dataDir = mkdtempSync(join(scratch, 'box-'));
  const command = [...nodeArgs, CLI_PATH, 'run', '--sim', '--data-dir', dataDir, ...sets, ...args];
  const child = spawn(process.execPath, command, { env: { ...process.env, ...env } });
  children.add(child);
  let log = '';
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-2000);
  });
  const ended = once(child, 'exit');
  const failed = ended.then(() => Promise.reject(new Error(`the box ended: ${log}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  const proc = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
  return {
    url,
    status: async () => (await fetch(`${url}/api/status`)).json(),
    residentMiB: () => Number(/VmRSS:\s+(\d+)/.exec(proc('status'))[1]) / 1024,
    stop: () => child.kill() && ended,
  };
}
