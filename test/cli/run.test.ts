import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WavWriter } from '../../src/media/wav/writer.js';
import { eventually, runBox } from '../support/box/run.js';
import { DECK_START, deckLtc } from '../support/box/signals.js';
import { CLI_PATH, scratchFolder, timekeeper } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

const NO_ADDON = { env: { TIMEKEEPER_NO_ADDON: '1' } };

describe('run --sim', () => {
  test('locks to the demo deck with no addon, keeps a second box out, and ends cleanly on SIGINT', async () => {
    const box = await runBox(['--sim', '--demo'], {}, NO_ADDON);
    expect(await box.untilState('locked')).toMatchObject({
      source: 'ltc',
      rate: '25',
      timecode: expect.stringMatching(/^10:00:/),
    });
    const second = timekeeper(['run', '--sim', '--data-dir', box.dataDir, '--set', 'web.port=0']);
    expect(second).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(box.dataDir) });
    await box.request('PATCH', '/api/rack/deck', { cableA: false });
    await box.untilState('freewheel');
    await eventually(() =>
      expect(box.log().map(({ kind }) => kind)).toEqual(expect.arrayContaining(['lock', 'dropout'])),
    );
    expect(await box.stop('SIGINT')).toBe(0);
    expect(box.printed.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
  });

  test('rolls at once for --set mode=generate, and boots stopped from stored settings after a kill', async () => {
    const box = await runBox(['--sim'], { mode: 'generate', 'generate.start': '03:00:00:00' });
    expect((await box.untilState('generating')).timecode).toMatch(/^03:00:/);
    await box.set({ mode: 'generate', 'generate.start': '04:00:00:00' });
    await box.stop('SIGKILL');
    const again = await runBox(['--sim'], {}, { dataDir: box.dataDir });
    expect(await again.status()).toMatchObject({ state: 'stopped', timecode: '04:00:00:00' });
  });

  test('plays the right channel of a 44.1 kHz recording into LTC B, and keeps its jam through a crash and a clock step', async () => {
    const path = join(scratchFolder(), 'take.wav');
    const ltc = deckLtc(2, {}, 44_100);
    const writer = new WavWriter(path, { sampleRate: 44_100, channels: 2, bits: '16' });
    writer.write(new Float32Array(2 * ltc.length).map((_, i) => (i % 2) * ltc[i >> 1]));
    writer.finish();
    const box = await runBox(['--sim', '--ltc-in', path], { mode: 'jam' });
    const before = await box.untilState('jammed');
    expect(before).toMatchObject({ input: 'ltc-b', framesPerSecond: expect.closeTo(25, 3) });
    expect(before.frame).toBeGreaterThan(DECK_START + 45);

    await box.inject({ stepClockMs: 3_600_000 });
    await box.inject({ thread: 'audio', fault: 'crash' });
    await box.until('restarted', ({ counters }) => counters.workerRestarts === 1);
    await box.set({ 'ltc.level': -20 });
    const after = await box.status();
    expect(after.state).toBe('jammed');
    expect(Math.abs((after.frame ?? 0) - (before.frame ?? 0) - 25 * (after.uptimeS - before.uptimeS))).toBeLessThan(1);
  });

  test('stops its outputs, and says so, while the engine cannot be restarted', async () => {
    const box = await runBox(['--sim', '--demo']);
    await box.untilState('locked');
    await box.inject({ thread: 'audio', fault: 'crash always' });
    await box.until('halted', ({ timecode, lost }) => timecode === null && lost);
    const sent = async () => (await box.status()).counters.midiMessagesSent;
    await eventually(async () => {
      const before = await sent();
      await sleep(200);
      expect(await sent()).toBe(before);
    });
    const halted = await sent();
    await box.inject({ thread: 'audio', fault: 'none' });
    await box.until(
      'sent again',
      ({ state, counters }) => state === 'locked' && counters.midiMessagesSent > halted + 8,
    );
  });

  test('follows the time of day in its zone, and a step of the clock', async () => {
    const box = await runBox(['--sim'], { source: 'clock', 'clock.zone': 'Asia/Kolkata' });
    const showsUtcPlus = (hours: number) =>
      box.until(
        `${hours} h ahead`,
        ({ frame }) => frame !== null && Math.abs(((Date.now() / 1000 + 3600 * hours) % 86_400) - frame / 25) < 1,
      );
    await showsUtcPlus(5.5);
    await box.inject({ stepClockMs: -3_600_000 });
    await showsUtcPlus(4.5);
  });

  test('never simulates a device that is named: it reports it, with a remedy, and runs on', async () => {
    const port = join(scratchFolder(), 'no-port');
    const box = await runBox(['--sim', '--demo'], { 'midi.port': port });
    const problem = (await box.untilDevice('midi', 'missing'))?.problem;
    expect(problem).toMatch(/no-port: .+\. [A-Z].+/);
    await box.untilState('locked');
    await expect
      .poll(() => box.log().filter(({ kind }) => kind === 'device'), { timeout: 30_000 })
      .toMatchObject([{ level: 'error', msg: `midi: ${problem}` }]);
    await box.set({ 'midi.port': 'auto' });
    await box.untilDevice('midi', 'simulated');
  });

  test('refuses bad input with one line and exit 2', () => {
    const file = join(scratchFolder(), 'notes.txt');
    writeFileSync(file, '');
    const cases = [
      [['--demo'], /needs --sim/],
      [['--sim', '--set', 'mod=jam'], /did you mean mode/],
      [['--sim', '--set', 'audio.device=tee:hw,out'], /not the ALSA name of a sound card/],
      [['--sim', '--ltc-in', file], /notes\.txt" is empty/],
      [['--sim', '--data-dir', file], /notes\.txt is not a folder/],
    ] as const;
    for (const [args, message] of cases) {
      const { status, stdout, stderr } = timekeeper([
        'run',
        '--data-dir',
        scratchFolder(),
        '--set',
        'web.port=0',
        ...args,
      ]);
      expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
      expect(stderr).toMatch(message);
    }
  });
});

describe('run --sim --demo on a terminal', () => {
  needs(process.platform !== 'linux' && 'needs Linux', noProgram('script'));

  test('shows the live view, opens the browser, keeps its files apart, and gives the terminal back', async () => {
    const home = scratchFolder();
    mkdirSync(join(home, 'bin'));
    writeFileSync(join(home, 'bin', 'xdg-open'), `#!/bin/sh\necho "$1" > "${home}/opened"\n`, { mode: 0o755 });
    const env = { PATH: `${home}/bin:${process.env.PATH}`, HOME: home, DISPLAY: ':none', TERM: 'xterm' };
    const command = `exec "${process.execPath}" "${CLI_PATH}" run --sim --demo --set web.port=0`;
    const terminal = spawn('script', ['-qec', command, '/dev/null'], { env });
    onTestFinished(() => void terminal.kill());
    let screen = '';
    terminal.stdout.on('data', (text) => {
      screen += text;
    });
    await eventually(() => expect(screen).toMatch(/LOCKED[\s\S]*Locked to LTC A at 25 fps/));
    await eventually(() => expect(readFileSync(join(home, 'opened'), 'utf8')).toBe(`${screen.split('\r')[0]}\n`));
    terminal.stdin.write('\x03');
    expect((await once(terminal, 'close'))[0]).toBe(0);
    expect(screen.endsWith('\x1b[?25h\x1b[?1049l')).toBe(true);
    expect(existsSync(join(home, '.local/state/timekeeper/simulated/settings.json'))).toBe(true);
  });
});
