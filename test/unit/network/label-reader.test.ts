import { expect, it } from 'vitest';
import { LabelReader } from '../../../src/engine/artnet/label-reader.js';
import { RATES } from '../../../src/engine/timecode/rate.js';

/** A sender names 100 frames as it enters them. `fates` gives the delay in frames of each copy of some packets. */
function observe(speed: number, fates: Record<number, number[]>) {
  const seen: { frame: number; lateFrames: number }[] = [];
  const reader = new LabelReader(({ frame, atS }) => seen.push({ frame, lateFrames: 25 * atS * speed - frame }));
  const arrivals = Array.from({ length: 100 }, (_, frame) =>
    (fates[frame] ?? [0]).map((delay) => ({ frame, rate: RATES[25], atS: (frame / speed + delay) / 25 })),
  );
  for (const named of arrivals.flat().sort((a, b) => a.atS - b.atS)) reader.read(named);
  return seen;
}

it.each([1.1, 1.25, 1.45])('makes up no frame before a packet that is %d frames late after a lost one', (delay) => {
  const frames = observe(1, { 50: [], 51: [delay], 52: [] }).map(({ frame }) => frame);
  expect(frames.filter((frame) => frame >= 49 && frame <= 51)).toEqual([49, 51]);
});

it.each([
  ['a packet is held up and the next is lost', { 50: [1.25], 51: [] }],
  ['a packet is copied and the next is held up', { 50: [0, 0.01], 51: [1] }],
])('keeps to a sender at 0.9 of its speed after %s', (_, fates) => {
  const after = observe(0.9, fates).filter(({ frame }) => frame > 52);
  expect(after).toHaveLength(47);
  for (const { lateFrames } of after) expect(lateFrames).toBeCloseTo(0);
});
