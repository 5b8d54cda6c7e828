import { readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RATES } from '../../src/engine/timecode/rate.js';
import { jsonLines, scratchFolder, timekeeper } from '../support/cli.js';
import { quarterFrame } from '../support/studio/wires.js';

function withInput(...options: string[]) {
  const folder = scratchFolder();
  const [input, ltcOut, midiOut] = ['in.wav', 'out.wav', 'out.jsonl'].map((name) => join(folder, name));
  timekeeper(['generate', input, '--start', '01:00:00:00', '--rate', '24', '--duration', '3s', ...options]);
  const replay = (...args: string[]) =>
    timekeeper(['replay', '--duration', '3s', '--ltc-out', ltcOut, '--midi-out', midiOut, ...args]);
  return {
    folder,
    input,
    ltcOut,
    midiOut,
    replay,
    decoded: () => jsonLines(timekeeper(['decode', ltcOut, '--json']).stdout),
  };
}

describe('timekeeper replay', () => {
  it('regenerates a file sample for sample, at its own sample rate', () => {
    const { input, midiOut, replay, decoded } = withInput('--sample-rate', '96000');
    expect(replay('--ltc-in', input)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Locked to LTC A at 24 fps'),
    });
    expect(decoded().find(({ timecode }) => timecode === '01:00:02:00').start).toBeCloseTo(192_000, 0);
    const atOneSecond = jsonLines(readFileSync(midiOut, 'utf8')).find(({ t }) => Math.abs(t - 1) < 1e-5);
    expect(atOneSecond.bytes).toEqual([0xf1, 0]);
  });

  it('reads a truncated file as far as it goes, with a warning', () => {
    const { input, replay } = withInput();
    truncateSync(input, 150_000);
    expect(replay('--ltc-in', input)).toMatchObject({ status: 0, stderr: expect.stringMatching(/^warning: /) });
  });

  it('takes MIDI lines as Windows saves them, in any order', () => {
    const { folder, replay, decoded } = withInput();
    const lines = Array.from({ length: 280 }, (_, i) =>
      JSON.stringify({ t: i / 100, bytes: quarterFrame(90_000 + 2 * (i >> 3), i & 7, RATES[25]) }),
    );
    writeFileSync(join(folder, 'in.jsonl'), `\ufeff${lines.reverse().join('\r\n\r\n')}`, 'utf16le');
    expect(replay('--midi-in', join(folder, 'in.jsonl')).status).toBe(0);
    expect(decoded().find(({ timecode }) => timecode === '01:00:02:00').start).toBeCloseTo(96_000, 0);
  });

  it('never overwrites its input, by any name', () => {
    const { folder, input, ltcOut, replay } = withInput();
    const before = readFileSync(input);
    symlinkSync(input, ltcOut);
    expect(replay('--ltc-in', input)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('are the same file'),
    });
    expect(readFileSync(input).equals(before)).toBe(true);
    expect(readdirSync(folder).sort()).toEqual(['in.wav', 'out.wav']);
  });

  it('gives one line and exit 2 for bad input, and leaves no file', () => {
    const { folder, replay } = withInput();
    const bad = join(folder, 'bad.jsonl');
    writeFileSync(bad, '{"t":0,"bytes":[241,0]}\n{"t":1,"bytes":[256]}\n');
    for (const [args, message] of [
      [['--midi-in', bad], /bad.jsonl, line 2: "bytes"/],
      [['--ltc-in', join(folder, 'none.wav')], /none.wav/],
      [['--set', 'colour=red'], /"colour": there is no such setting/],
      [['--set', 'generate.start=00:61:00:00'], /generate.start/],
      [['--duration', 'soon'], /--duration: "soon" is not a time/],
    ] as const) {
      const { status, stderr } = replay(...args);
      expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
    }
    expect(readdirSync(folder).sort()).toEqual(['bad.jsonl', 'in.wav']);
  });
});
