import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SimulatedAudio } from '../../../src/drivers/audio/simulated-audio.js';
import { VirtualClock } from '../../../src/drivers/clock/virtual-clock.js';
import { ClockFit } from '../../../src/runtime/audio/clock-fit.js';
import { measureRoundTrip } from '../../../src/runtime/audio/round-trip.js';
import { zoneMinutesOf } from '../../../src/runtime/audio/time-zone.js';
import { WallClock } from '../../../src/runtime/audio/wall-clock.js';
import { ClockLine } from '../../../src/runtime/shared/clock-line.js';
import { deckLtc } from '../../support/box/signals.js';

const RATE_HZ = 48_000;
const PERIOD = 240;

/** A card that opens at `openS`, whose stamps are off by `errorS`. */
function fitCard(line: ClockLine, openS: number, ppm: number, errorS: (period: number) => number = () => 0) {
  const fit = new ClockFit(line, RATE_HZ);
  const trueS = (sample: number) => openS + sample / RATE_HZ / (1 + ppm * 1e-6);
  let period = 0;
  /** Returns the line's worst error, in µs, over the next stretch. */
  const run = (seconds: number) => {
    let worstS = 0;
    for (const end = period + (seconds * RATE_HZ) / PERIOD; period < end; period++) {
      const inputSample = period * PERIOD;
      fit.add({ inputSample, inputMonotonicS: trueS(inputSample) + errorS(period) });
      worstS = Math.max(worstS, Math.abs(line.engineAt(trueS(inputSample)) - fit.originS - inputSample / RATE_HZ));
    }
    return 1e6 * worstS;
  };
  return { fit, run };
}

/** Evenly spread from -0.5 to 0.5. */
const scatter = (seed: number) => (period: number) =>
  (Math.abs(Math.sin(seed + period * 12.9898) * 43_758.5453) % 1) - 0.5;

describe('the clock line', () => {
  test('finds any crystal through stamps that are good to a sample, and shrugs off late ones', () => {
    fc.assert(
      fc.property(fc.integer({ min: -300, max: 300 }), fc.nat(1000), (ppm, seed) => {
        const line = new ClockLine();
        const noise = scatter(seed);
        const { run } = fitCard(
          line,
          1e6,
          ppm,
          (period) => noise(period) / RATE_HZ + (period % 301 === 300 ? 0.005 : 0),
        );
        expect(run(1)).toBeLessThan(50);
        run(4);
        expect(run(10)).toBeLessThan(3);
        expect(Math.abs(1e6 * (line.ratio - 1) - ppm)).toBeLessThan(1);
      }),
      { numRuns: 30 },
    );
  });

  test('averages the stamps of a USB card, which are good to a millisecond', () => {
    const { run } = fitCard(new ClockLine(), 50, 80, (period) => scatter(1)(period) * 0.001);
    run(10);
    expect(run(30)).toBeLessThan(60);
  });

  test('has no seam when one card goes and another comes', () => {
    const line = new ClockLine();
    fitCard(line, 100, 50).run(20);
    const expectedS = line.engineAt(500);
    const { fit, run } = fitCard(line, 500, -70);
    run(5);
    expect(fit.originS).toBeCloseTo(expectedS, 9);
    expect(run(5)).toBeLessThan(1);
  });

  test.each([0.004, -0.004])('takes up a lasting slip of %f s without running back', (slipS) => {
    const line = new ClockLine();
    const { fit, run } = fitCard(line, 100, 0, (period) => (period >= 400 ? slipS : 0));
    run(2);
    const [originS, laterS] = [fit.originS, line.engineAt(110)];
    run(2);
    expect(fit.originS - originS).toBeCloseTo(Math.max(0, slipS), 6);
    expect(line.engineAt(110) - laterS).toBeCloseTo(Math.max(0, -slipS), 6);
  });
});

test('the wall clock is read to microseconds from whole milliseconds, before and after a step', () => {
  let [nowS, offsetS] = [5, 1.7e9 + 0.000_37];
  const tick = () => {
    nowS += 1e-6;
    return nowS;
  };
  const wall = new WallClock({ nowS: tick, sleepUntil() {} }, () => Math.floor(1000 * (nowS + offsetS)));
  for (const stepS of [0, 0, -3600.000_2, 0.002_4]) {
    offsetS += stepS;
    nowS += 0.100_3;
    expect(Math.abs(wall.unixAt(nowS) - nowS - offsetS)).toBeLessThan(0.0011);
    expect(Math.abs(wall.unixAt(1) - 1 - offsetS)).toBeLessThan(5e-6);
  }
});

test('a zone changes on the minute of daylight saving time', () => {
  const change = Date.UTC(2026, 2, 29, 1);
  expect([change - 1, change].map((ms) => zoneMinutesOf('Europe/Berlin', ms))).toEqual([60, 120]);
  expect(['America/St_Johns', 'Europe/London', 'UTC'].map((zone) => zoneMinutesOf(zone, Date.UTC(2026, 0)))).toEqual([
    -210, 0, 0,
  ]);
});

describe('the round trip', () => {
  function looped(delaySamples: number, channel: number, gain: number) {
    const cable = new Float32Array(5 * RATE_HZ);
    return new SimulatedAudio(new VirtualClock(), {
      onOutput: (samples, first) =>
        cable.set(
          samples.map((sample) => gain * sample),
          first + delaySamples,
        ),
      source: {
        fill: ({ inputs, firstSample }) =>
          inputs[channel].set(cable.subarray(firstSample, firstSample + inputs[0].length)),
      },
    });
  }

  test.each([
    [0, 0, 1, 'ltc-a'],
    [2500, 1, -0.1, 'ltc-b'],
  ])(
    'of %i samples is measured to a microsecond, less the delays that the driver knows',
    (delay, channel, gain, input) => {
      const trip = measureRoundTrip(looped(delay, channel, gain), -12);
      expect(trip.input).toBe(input);
      expect(Math.abs(trip.delayS - delay / RATE_HZ)).toBeLessThan(1e-6);
    },
  );

  test('is refused with no cable, and with a deck in its place', () => {
    expect(() => measureRoundTrip(looped(0, 0, 0), -12)).toThrow(/did not come back\. Connect LTC out/);
    const ltc = deckLtc(5);
    const fill = ({ inputs, firstSample }) => inputs[0].set(ltc.subarray(firstSample, firstSample + inputs[0].length));
    expect(() => measureRoundTrip(new SimulatedAudio(new VirtualClock(), { source: { fill } }), -12)).toThrow(
      /other LTC came in/,
    );
  });
});
