import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOfLine, packLine, unpackLine } from '../../src/engine/vitc/line.js';
import { drawRow, readRow } from '../../src/engine/vitc/row.js';
import { parseEvent } from '../../src/engine/vitc/sequence.js';
import { Timecode, VitcPicture, VitcSequence } from '../../src/index.js';

const anyWord = fc.tuple(fc.nat(2_589_407), fc.nat(0xffff_ffff), fc.boolean()).map(([frame, userBits, fieldMark]) => ({
  ...new VitcSequence({ start: Timecode.fromFrames(frame, '29.97df'), userBits }).next(),
  fieldMark,
}));

test('the bytes of a line, with the field mark where LTC has its polarity bit', () => {
  const word = new VitcSequence({ start: '14:59:00:06' }).next();
  const hex = (base, fieldMark) => Buffer.from(bytesOfLine(packLine({ ...word, fieldMark }, base))).toString('hex');
  expect(hex(25, false)).toBe('06000000090504015b');
  expect([hex(25, true).slice(0, 16), hex(30, true).slice(0, 16)]).toEqual(['0600000009050409', '0600000809050401']);
});

test('any one wrong bit is refused', () => {
  fc.assert(
    fc.property(anyWord, fc.nat(89), (word, index) => {
      const bits = packLine(word, 30);
      expect(unpackLine(bits, 30)).toEqual(word);
      bits[index] ^= 1;
      expect(unpackLine(bits, 30)).toBeUndefined();
    }),
  );
});

test('a word comes back from any pixel format and width', () => {
  const width = fc.oneof(fc.constantFrom(90, 96, 720), fc.integer({ min: 90, max: 2000 }));
  fc.assert(
    fc.property(
      anyWord,
      width,
      fc.constantFrom('gray', 'rgb24', 'yuv420p', 'yuv422p10le'),
      (word, width, pixelFormat) => {
        const picture = new VitcPicture({ width, height: 3, pixelFormat });
        const frame = picture.blank();
        picture.stamp(frame, word, 30);
        expect(picture.read(frame, 30)).toEqual({ ...word, row: 0 });
      },
    ),
    { numRuns: 400 },
  );
});

test('a dim, soft, noisy and shifted line is read', () => {
  const noise = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 720, maxLength: 720 });
  fc.assert(
    fc.property(anyWord, noise, fc.integer({ min: -15, max: 15 }), (word, hiss, shift) => {
      const clean = drawRow(packLine(word, 30), 720);
      const row = clean.map(
        (_, x) =>
          0.2 + hiss[x] / 100 + [-2, -1, 0, 1, 2].reduce((sum, k) => sum + (clean[x + shift + k] ?? 0), 0) * 0.08,
      );
      expect(readRow(row, 30)).toEqual(word);
    }),
  );
});

test.each([
  ['top', [false, true]],
  ['bottom', [true, false]],
  [undefined, [false, false]],
])('with %s field first, the rows are marked %j', (interlace, marks) => {
  const layout = { width: 90, height: 2, interlace };
  const frame = new Uint8Array(180);
  new VitcPicture(layout).stamp(frame, new VitcSequence().next(), 25);
  expect([0, 1].map((row) => new VitcPicture({ ...layout, rows: [row] }).read(frame, 25).fieldMark)).toEqual(marks);
});

test('events set and clear user bits and jump, in time order', () => {
  const events = ['3f clear', '1f user-bits=deadbeef', '2f jump=23:59:59:24', '2f text=Test'].map(parseEvent);
  const sequence = new VitcSequence({ start: '01:00:00:00', events });
  const words = Array.from({ length: 4 }, () => sequence.next());
  expect(words.map(({ hours, frames, userBits, groupFlags }) => [hours, frames, userBits, groupFlags])).toEqual([
    [1, 0, 0, 0],
    [1, 1, 0xdeadbeef, 0],
    [23, 24, 0x54657374, 1],
    [0, 0, 0, 0],
  ]);
  expect(() => parseEvent('1s explode')).toThrow(/not an event/);
});

test('at 50 fps the flags stand where they do at 25', () => {
  const picture = new VitcPicture({ width: 96, height: 2 });
  const [frame, word] = [picture.blank(), new VitcSequence({ rate: 50, userBits: 'Test' }).next()];
  picture.stamp(frame, word, 50);
  expect(picture.read(frame, 25)).toMatchObject({ groupFlags: 1, fieldMark: false });
});
