import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MidiInput } from '../../../src/engine/midi/midi-input.js';
import * as mtc from '../../../src/engine/midi/mtc-messages.js';
import { MidiParser } from '../../../src/engine/midi/parser.js';
import type { Observation } from '../../../src/engine/sync/observation.js';
import { RATE_OF_CODE } from '../../../src/engine/sync/rates.js';
import { formatPosition, framesPerDay } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';
import { quarterFrame } from '../../support/studio/wires.js';

const bytesOf = (hex: string) => Uint8Array.from(hex.split(' '), (byte) => Number.parseInt(byte, 16));
const hexOf = (bytes: Uint8Array, length: number) =>
  Array.from(bytes.subarray(0, length), (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
const chunk = (bytes: ArrayLike<number>, atS = 0) => ({ bytes: Uint8Array.from(bytes), length: bytes.length, atS });
const T = mtc.packTime(frameOf('01:37:52:16', RATES[30]), RATES[30]);

function parse(...chunks: ArrayLike<number>[]) {
  const messages: string[] = [];
  const parser = new MidiParser(({ bytes, length }) => messages.push(hexOf(bytes, length)));
  for (const bytes of chunks) parser.write(chunk(bytes));
  return messages;
}

function listen(deviceId = 127) {
  const seen: Observation[] = [];
  const input = new MidiInput('mtc-din', (observation) => seen.push({ ...observation }));
  input.configure({ 'mmc.id': deviceId });
  return { seen, input };
}

describe('the MIDI parser', () => {
  it.each([
    ['F1 F8 24', ['F8', 'F1 24']],
    ['90 3C 40 F8 3E 40', ['90 3C 40', 'F8', '90 3E 40']],
    ['90 3C 40 F1 00 3E 40', ['90 3C 40', 'F1 00']],
    ['F0 7F FE 01 F7', ['FE', 'F0 7F 01 F7']],
    ['F0 7F 01 F1 35 F7 12', ['F1 35']],
    ['12 34 C0 05 06 F6', ['C0 05', 'C0 06', 'F6']],
  ])('reads %s', (stream, messages) => {
    expect(parse(bytesOf(stream))).toEqual(messages);
  });

  it('drops an endless SysEx', () => {
    expect(parse([0xf0, ...Array(10_000).fill(1), 0xf7, 0xf1, 2])).toEqual(['F1 02']);
  });

  it('reads the same however the stream is cut, and finds the next message after any garbage', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 400 }), fc.nat(400), (garbage, cut) => {
        const whole = parse([...garbage, 0xf1, 0x35]);
        expect(parse(garbage.slice(0, cut), garbage.slice(cut), [0xf1], [0x35])).toEqual(whole);
        expect(whole.at(-1)).toBe('F1 35');
      }),
    );
  });
});

describe('MTC and MMC messages', () => {
  const bytes = new Uint8Array(16);

  it('match the published vectors', () => {
    const pieces = Array.from({ length: 8 }, (_, piece) =>
      hexOf(bytes, mtc.writeQuarterFrame(bytes, T, piece)).slice(3),
    );
    expect(pieces.join(' ')).toBe('00 11 24 33 45 52 61 76');
    expect(hexOf(bytes, mtc.writeFullFrame(bytes, T))).toBe('F0 7F 7F 01 01 61 25 34 10 F7');
    expect(hexOf(bytes, mtc.writeUserBits(bytes, 0x12345678, 0))).toBe('F0 7F 7F 01 02 08 07 06 05 04 03 02 01 00 F7');
    expect(hexOf(bytes, mtc.writeMmcLocate(bytes, 127, T))).toBe('F0 7F 7F 06 44 06 01 61 25 34 10 00 F7');
  });

  it('round-trip any time', () => {
    fc.assert(
      fc.property(fc.constantFrom(...RATE_OF_CODE), fc.nat(3_000_000), (rate, frame) => {
        const time = mtc.packTime(frame, rate);
        expect([mtc.rateOfTime(time), mtc.frameOfTime(time)]).toEqual([rate, frame % framesPerDay(rate)]);
      }),
    );
  });

  it.each([
    ['F0 7F 7F 06 01 44 06 01 61 25 34 10 00 03 F7', ['mmc-stop', 'mmc-locate 01:37:52:16', 'mmc-play']],
    ['F0 7F 05 06 44 06 01 61 65 34 30 00 F7', ['mmc-locate 01:37:52:16']],
    ['F0 7F 7F 06 47 03 01 02 01 02 F7', ['mmc-play']],
    ['F0 7F 7F 01 01 61 25 34 10 F7', ['located 01:37:52:16']],
    ['F0 7F 06 06 02 F7', []],
    ['F0 7F 7F 07 02 F7', []],
    ['F0 7F 7F 06 00 01 00 00 44 05 01 61 25 34 10 02 F7', ['mmc-play']],
    ['F0 7F 7F 06 44 02 00 08 F7', []],
    ['F0 7F 7F 06 44 06 01 61 25 F7', []],
    ['F0 7F 7F 01 01 21 25 34 1B F7', []],
  ])('a box with id 5 takes %s as %j', (stream, expected) => {
    const { seen, input } = listen(5);
    input.write(chunk(bytesOf(stream)));
    const located = ({ kind, frame, rate }) =>
      kind.includes('locate') ? `${kind} ${formatPosition(frame, rate)}` : kind;
    expect(seen.map(located)).toEqual(expected);
  });

  it('reads a locate that leaves the rate out at the rate last known, or the lowest that has its frame', () => {
    const { seen, input } = listen();
    const locate = (frames: string) => input.write(chunk(bytesOf(`F0 7F 7F 06 44 06 01 01 25 34 ${frames} 00 F7`)));
    for (const frames of ['10', '18', '10', '1D', '10', '1E']) locate(frames);
    input.write(chunk(bytesOf('F0 7F 7F 01 01 41 25 34 10 F7')));
    locate('11');
    expect(seen.map(({ frame, rate }) => `${formatPosition(frame, rate).slice(6)} at ${rate.name}`)).toEqual([
      ...['52:16 at 24', '52:24 at 25', '52:16 at 25', '52:29 at 30', '52:16 at 30'],
      ...['52;16 at 29.97df', '52;17 at 29.97df'],
    ]);
  });
});

describe('reading quarter-frames', () => {
  it('names the true position of every piece, from any start, either way, after any garbage', () => {
    const start = fc.integer({ min: 100, max: 8_000_000 });
    fc.assert(
      fc.property(
        fc.constantFrom(...RATE_OF_CODE),
        start,
        fc.constantFrom(1, -1),
        fc.uint8Array(),
        (rate, first, way, garbage) => {
          const { seen, input } = listen();
          input.write(chunk(garbage, -1));
          seen.length = 0;
          for (let i = 0; i < 40; i++) {
            const quarter = first + way * i;
            input.write(chunk(quarterFrame((quarter - (quarter & 7)) / 4, quarter & 7, rate), i / 100));
          }
          expect(seen.length).toBeGreaterThanOrEqual(33);
          for (const { frame, atS } of seen) expect(4 * frame).toBe(first + way * Math.round(100 * atS));
        },
      ),
    );
  });
});
