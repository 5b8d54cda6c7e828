import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually, runBox } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

const WRITER = fileURLToPath(new URL('../support/settings-writer.mjs', import.meta.url));
const KILLS = 200;

function startWriter(folder: string) {
  const child = spawn(process.execPath, [WRITER, folder], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** Kills the writer `delayUs` after its first acknowledgement, and gives all that it printed. */
async function writeUntilKilled(child: ReturnType<typeof startWriter>, delayUs: number) {
  const lines = [];
  createInterface(child.stdout).on('line', (line) => {
    if (lines.push(JSON.parse(line)) !== 2) return;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayUs / 1000);
    child.kill('SIGKILL');
  });
  child.stdin.write('go\n');
  expect((await once(child, 'close'))[1]).toBe('SIGKILL');
  return { found: lines[0], acknowledged: lines.at(-1) };
}

test(`${KILLS} kills during writes lose no acknowledged change`, { timeout: 400_000 }, async () => {
  const folder = scratchFolder();
  // Two are always starting up, which is most of the time that this takes.
  const ready = [startWriter(folder), startWriter(folder)];
  let before = await writeUntilKilled(startWriter(folder), 0);
  let halfWritten = 0;
  for (let kill = 1; kill <= KILLS; kill++) {
    if (readdirSync(folder).some((name) => name.endsWith('.part'))) halfWritten++;
    ready.push(startWriter(folder));
    const run = await writeUntilKilled(ready.shift(), (kill * 37) % 5000);
    // The change that was under way may have landed too.
    expect([0, 1]).toContain(run.found.count - before.acknowledged);
    expect(run.found).toMatchObject({ pin: before.found.pin, notices: [] });
    before = run;
  }
  expect(halfWritten).toBeGreaterThan(10);
});

describe('on a disk that takes no more', () => {
  needs(noProgram('prlimit'));

  test('a change is an error, the file is whole, and timecode goes on', async () => {
    const box = await runBox(['--sim'], { mode: 'generate' });
    await box.set({ freewheel: '3s' });
    const stored = () => readFileSync(join(box.dataDir, 'settings.json'), 'utf8');
    const before = stored();
    // Writes now fail part of the way through, as they do when a disk fills.
    expect(spawnSync('prlimit', [`--pid=${box.child.pid}`, '--fsize=50']).status).toBe(0);
    await expect(box.set({ freewheel: '4s' })).rejects.toThrow(/507 .*the disk is full/);
    expect([stored(), (await box.request('GET', '/api/settings')).freewheel]).toEqual([before, '3s']);
    const { frame } = await box.status();
    await eventually(async () => expect((await box.status()).frame).toBeGreaterThan(frame + 5));
  });
});
