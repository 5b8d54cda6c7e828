import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/engine/errors.js';
import { readMidiFile } from '../../src/media/midi-file.js';
import { marker, meter, midiFile, offset, tempo } from '../support/midi-files.js';

const SONG = midiFile([
  [offset(25, 1, 5, 50), tempo(0, 100), tempo(0, 120), meter(1920, 6, 8)],
  [tempo(1920, 60), marker(1440, 'D\xe9but\0')],
]);

test('merges tempos, meters and markers from every track', () => {
  const { tempoMap, start, markers, lengthSeconds } = readMidiFile(SONG);
  expect(['2:1', '2:2', '3:1'].map((place) => tempoMap.positionToSeconds(place))).toEqual([2, 2.5, 5]);
  expect([`${start}`, start?.rate.name, start?.seconds]).toEqual(['01:00:00:05', '25', 3600.22]);
  expect(markers).toEqual([{ name: 'Début', quarters: 7, seconds: 5 }]);
  expect(lengthSeconds).toBe(5);
});

test('a meter that changes inside a bar starts a new one, and a restated one does not', () => {
  const { tempoMap } = readMidiFile(midiFile([[meter(480, 4, 4), meter(480, 3, 4)]], { format: 0, ticksPerBeat: 480 }));
  expect(['2', '3'].map((bar) => tempoMap.positionToQuarters(bar))).toEqual([2, 5]);
});

test('with SMPTE division, ticks are time and tempos only place the bars', () => {
  const file = readMidiFile(
    midiFile([[tempo(2000, 60), marker(1000, 'x')]], { framesPerSecond: 25, ticksPerFrame: 40 }),
  );
  expect(file.markers).toEqual([{ name: 'x', seconds: 3, quarters: null }]);
  expect([file.tempoMap.positionToSeconds('3'), file.start?.rate.name]).toEqual([6, '25']);
});

test('the pieces of format 2 play in turn, each from 120', () => {
  const file = midiFile([[tempo(0, 60), marker(1920, 'a')], [marker(960, 'b')]], { format: 2, ticksPerBeat: 480 });
  expect(readMidiFile(file).markers.map(({ seconds }) => seconds)).toEqual([4, 5]);
});

test('skips a RIFF wrapper and unknown chunks', () => {
  const parts = ['RIFF\0\0\0\0RMIDdata\0\0\0\0', SONG.subarray(0, 14), 'XFIH\0\0\0\x02ab', SONG.subarray(14)];
  expect(readMidiFile(Buffer.concat(parts.map((part) => Buffer.from(part)))).lengthSeconds).toBe(5);
});

test('a cut or damaged file is read or refused, and never crashes', () => {
  expect(() => readMidiFile(SONG.subarray(0, -3))).toThrow(/cut short, in track 2 of 2/);
  fc.assert(
    fc.property(fc.nat(SONG.length - 1), fc.nat(255), (place, byte) => {
      try {
        expect(readMidiFile(SONG.with(place, byte)).lengthSeconds).toBeGreaterThanOrEqual(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 500 },
  );
});

test('a track may start with a sequence number of no length, and be padded after its end', () => {
  const plain = midiFile([[tempo(0, 60), marker(480, 'x')]]);
  const file = Buffer.concat([
    plain.subarray(0, 22),
    Buffer.from('00ff0000', 'hex'),
    plain.subarray(22),
    Buffer.alloc(3),
  ]);
  file.writeUInt32BE(file.length - 22, 18);
  expect(readMidiFile(file).markers).toEqual([{ name: 'x', quarters: 1, seconds: 1 }]);
});
