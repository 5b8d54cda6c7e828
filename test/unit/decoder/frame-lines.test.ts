import fc from 'fast-check';
import { expect, it } from 'vitest';
import { emptyFrame } from '../../../src/engine/ltc/frame.js';
import { formatUserBits } from '../../../src/engine/ltc/word.js';
import { formatLabel } from '../../../src/engine/timecode/label.js';
import { FrameLines } from '../../../src/ui/cli/frame-lines.js';

const frames = fc.record({
  hours: fc.nat(23),
  minutes: fc.nat(59),
  seconds: fc.nat(59),
  frames: fc.nat(29),
  drop: fc.boolean(),
  reverse: fc.boolean(),
  userBits: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  startSample: fc
    .oneof(fc.integer({ min: -9000, max: 20_000 }), fc.integer({ min: 0, max: 2 ** 45 }))
    .map((n) => n / 1000),
});

it('writes any number of frames as JSON lines, in the forms that the rest of the product prints', () => {
  const lines = new FrameLines();
  const property = fc.property(frames, fc.constantFrom(1, 2, 3000), (frame, count) => {
    for (let i = 0; i < count; i++) lines.add({ ...emptyFrame(), ...frame });
    const line = `{"timecode":"${formatLabel(frame, frame.drop)}","start":${frame.startSample.toFixed(3)},"reverse":${frame.reverse},"userBits":"${formatUserBits(frame.userBits)}"}\n`;
    expect(new TextDecoder().decode(lines.take())).toBe(line.repeat(count));
  });
  fc.assert(property, { numRuns: 40 });
});
