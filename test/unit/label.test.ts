import { describe, expect, it } from 'vitest';
import {
  emptyLabel,
  formatPosition,
  framesPerDay,
  frameToLabel,
  isValidLabel,
  labelToFrame,
  parseLabel,
} from '../../src/engine/timecode/label.js';
import { RATES } from '../../src/engine/timecode/rate.js';

describe('labels', () => {
  const names = ['23.976', '24', '25', '29.97', '29.97df', '30', '30df', '50', '59.94df'] as const;
  it.each(names)('round-trips every label of the day at %s', (name) => {
    const rate = RATES[name];
    const [label, back] = [emptyLabel(), emptyLabel()];
    let frame = 0;
    let wrong = 0;
    for (let second = 0; second < 86_400; second++) {
      label.hours = Math.floor(second / 3600);
      label.minutes = Math.floor(second / 60) % 60;
      label.seconds = second % 60;
      for (label.frames = 0; label.frames < rate.base; label.frames++) {
        if (!isValidLabel(label, rate)) continue;
        frameToLabel(frame, rate, back);
        const sameSecond = (back.hours * 60 + back.minutes) * 60 + back.seconds === second;
        if (labelToFrame(label, rate) !== frame++ || !sameSecond || back.frames !== label.frames) wrong++;
      }
    }
    expect({ wrong, frame }).toEqual({ wrong: 0, frame: framesPerDay(rate) });
  });

  it('field rule 8: steps over dropped labels, both ways', () => {
    const rate = RATES['29.97df'];
    const before = labelToFrame(parseLabel('00:00:59;29'), rate);
    expect(formatPosition(before + 1, rate)).toBe('00:01:00;02');
    expect(formatPosition(labelToFrame(parseLabel('00:01:00;02'), rate) - 1, rate)).toBe('00:00:59;29');
    expect(isValidLabel(parseLabel('00:04:00;01'), rate)).toBe(false);
    expect(isValidLabel(parseLabel('00:10:00;00'), rate)).toBe(true);
    expect(framesPerDay(rate)).toBe(2_589_408);
  });

  it('wraps at midnight, both ways', () => {
    expect(formatPosition(-0.5, RATES[25])).toBe('23:59:59:24');
    expect(formatPosition(2_160_001.9, RATES[25])).toBe('00:00:00:01');
  });
});
