import { describe, expect, it } from 'vitest';
import { BUILDS } from '../../board/tools/schematic.mjs';
import {
  decode,
  ltc,
  ltcFromDac,
  peakDbfs,
  SENT_LABELS,
  shapeOf,
  sine,
  voltsOfDbu,
  voltsOfDbv,
} from '../../board/tools/signals.mjs';
import { simulate } from '../../board/tools/spice.mjs';
import { needs, noProgram } from '../support/needs.js';

const DEFAULT_LEVEL_DBFS = -12;

function expectStandardEdges(volts) {
  const { fastestUs, slowestUs, overshootPercent } = shapeOf(volts);
  expect(fastestUs).toBeGreaterThan(30);
  expect(slowestUs).toBeLessThan(50);
  expect(fastestUs).toBeLessThanOrEqual(slowestUs);
  expect(overshootPercent).toBeLessThan(5);
}

describe('the analogue stages in ngspice', () => {
  needs(noProgram('ngspice'));

  describe.each(BUILDS)('of the %s build', (build) => {
    it.each([
      ['+18 dBu', voltsOfDbu(18), -2, 0],
      ['+4 dBu', voltsOfDbu(4), -16, -14],
      ['-10 dBV', voltsOfDbv(-10), -28, -26],
    ])('fit a %s tone into the ADC, on either input', (_name, rmsVolts, lowestDbfs, highestDbfs) => {
      const tone = sine(rmsVolts, 1000, 0.02);
      const { left, right } = simulate(build, { a: tone, b: tone });
      for (const volts of [left, right]) {
        expect(peakDbfs(volts)).toBeGreaterThan(lowestDbfs);
        expect(peakDbfs(volts)).toBeLessThan(highestDbfs);
      }
    });

    it('keep input A out of input B and the output', () => {
      const { left, right, out } = simulate(build, { a: sine(voltsOfDbu(18), 2400, 0.02) });
      expect(peakDbfs(left) - Math.max(peakDbfs(right), peakDbfs(out))).toBeGreaterThan(70);
    });

    it('read +4 dBu and -10 dBV LTC while they send it at 1 to 2 V with 40 ± 10 µs edges', () => {
      const inputs = { a: ltc(voltsOfDbu(4)), b: ltc(voltsOfDbv(-10)), dac: ltcFromDac(DEFAULT_LEVEL_DBFS) };
      const { left, right, out } = simulate(build, inputs);
      for (const volts of [left, right, out]) expect(decode(volts)).toEqual(SENT_LABELS);
      expect(shapeOf(out).peakToPeakVolts).toBeGreaterThan(1);
      expect(shapeOf(out).peakToPeakVolts).toBeLessThan(2);
      expectStandardEdges(out);
    });

    it('pass LTC A to the output with the power off', () => {
      const a = ltc(voltsOfDbu(4));
      const { out } = simulate(build, { a }, { supplyVolts: 0, bypass: true });
      expect(decode(out)).toEqual(SENT_LABELS);
      expect(shapeOf(out).peakToPeakVolts / shapeOf(a).peakToPeakVolts).toBeCloseTo(1, 1);
      expectStandardEdges(out);
    });
  });

  it('of the reference build cope with unbalanced gear, 5 V of ground hum and a 600 Ω load', () => {
    const inputs = { a: ltc(voltsOfDbv(-10)), common: sine(5, 50, 0.25), dac: ltcFromDac(DEFAULT_LEVEL_DBFS) };
    const { left, out } = simulate('reference', inputs, { balanced: false, groundCold: true, loadOhms: 600 });
    expect(peakDbfs(left)).toBeLessThan(-28);
    for (const volts of [left, out]) expect(decode(volts)).toEqual(SENT_LABELS);
    expect(shapeOf(out).peakToPeakVolts).toBeGreaterThan(0.5);
    expectStandardEdges(out);
  });
});
