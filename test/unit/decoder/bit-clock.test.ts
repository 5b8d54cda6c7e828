import { expect, it } from 'vitest';
import { BitClock, SPIKE } from '../../../src/engine/ltc/decoding/bit-clock.js';
import { ClockGuess } from '../../../src/engine/ltc/decoding/clock-guess.js';
import { History } from '../../../src/engine/ltc/decoding/history.js';
import { highPass, makeTake, type TakeOptions } from '../../support/ltc-signal.js';

function isOnSteps(options: TakeOptions, offsetSamples: number) {
  const { samples } = makeTake({ from: 90_000, seconds: 0.1, ...options });
  const history = new History(48_000);
  for (let at = 0; at < samples.length; at++) history.append(samples, at, 1);
  const clock = new BitClock(history);
  clock.start(Object.assign(new ClockGuess(), { time: 1920 + offsetSamples, halfBit: 12 }), SPIKE, 1);
  return clock.isOnSteps(0, clock.follow(80));
}

it.each([0, 0x89ab_cdef, 0xffff_ffff])(
  'tells spikes from the flanks of a square wave, with user bits %i',
  (userBits) => {
    const userBitsAt = () => userBits;
    expect([-6, 7].map((offsetSamples) => isOnSteps({ userBitsAt }, offsetSamples))).toEqual([true, true]);
    expect(isOnSteps({ userBitsAt, damage: [highPass(4000)] }, 1)).toBe(false);
  },
);
