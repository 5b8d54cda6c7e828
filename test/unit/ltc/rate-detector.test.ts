import { describe, expect, it } from 'vitest';
import { emptyFrame } from '../../../src/engine/ltc/frame.js';
import { RateDetector } from '../../../src/engine/ltc/rate-detector.js';
import { WIRE_RATE_NAMES } from '../../../src/engine/sync/rates.js';
import { frameToLabel } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type RateName } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';

/** Each call plays frames, and returns the rates that the detector gave, without repeats. */
function tape() {
  const detector = new RateDetector(48_000);
  let sample = 0;
  return (name: RateName, from: string, count: number, speed = 1) => {
    const rate = RATES[name];
    const rates = Array.from({ length: count }, (_, i) => {
      const label = frameToLabel(frameOf(from, rate) + i * Math.sign(speed), rate);
      const startSample = sample;
      sample += 48_000 / framesPerSecond(rate) / Math.abs(speed);
      return detector.push({
        ...emptyFrame(),
        ...label,
        drop: rate.drop,
        reverse: speed < 0,
        startSample,
        endSample: sample,
      });
    });
    return rates.filter((found, i) => i === 0 || found !== rates[i - 1]).map((found) => found?.name ?? null);
  };
}

describe('finding the rate of LTC', () => {
  it.each(WIRE_RATE_NAMES)('knows %s from its first frame', (name) => {
    expect(tape()(name, '01:00:00:05', 70, 1.0001)).toEqual([name]);
  });

  it.each([0.5, 1.02, -2])('at speed %d says nothing until the labels wrap', (speed) => {
    expect(tape()('24', '01:00:05:10', 40, speed)).toEqual([null, '24']);
  });

  it('corrects a guess from the speed when the labels wrap', () => {
    expect(tape()('24', '01:00:00:10', 40, 25 / 24)).toEqual(['25', '24']);
  });

  it('keeps the counting of a source that is varispeeded through another standard speed', () => {
    const play = tape();
    play('25', '01:00:00:00', 30);
    const rates = [0.99, 0.98, 0.97, 0.96].flatMap((speed, i) => play('25', `01:00:0${1 + i}:05`, 25, speed));
    expect(new Set(rates)).toEqual(new Set(['25']));
  });

  it('is not misled by one skipped frame at the end of a second', () => {
    const play = tape();
    play('25', '01:00:00:00', 49);
    expect(play('25', '01:00:02:00', 10)).toEqual(['25']);
  });

  it('takes a new source at once, also after varispeed', () => {
    const play = tape();
    play('30', '01:00:00:00', 40, 1.1);
    expect(play('25', '09:05:26:00', 40)).toEqual(['25']);
    expect(play('29.97df', '09:05:27:15', 40)).toEqual(['29.97df']);
  });
});
