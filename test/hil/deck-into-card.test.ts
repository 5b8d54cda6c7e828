import { describe, expect, test } from 'vitest';
import { runBox } from '../support/box/run.js';
import { needs } from '../support/needs.js';
import { noStandInCard, standInCard } from '../support/stand-in-card.js';

describe('the simulated deck', () => {
  needs(noStandInCard);

  test('plays into a real card that runs only at 44.1 kHz', async () => {
    const box = await runBox(['--sim', '--demo'], { 'audio.device': standInCard({ rateHz: 44_100 }).name });
    await box.untilDevice('audio', 'ok');
    const { rate, inputs } = await box.until('a second locked', ({ state, timecode }) => {
      return state === 'locked' && timecode !== null && timecode > '10:00:01:00';
    });
    expect(rate).toBe('25');
    expect(Math.abs(inputs[0].driftPpm ?? Infinity)).toBeLessThan(20);
    expect(inputs[0].levelDbfs).toBeCloseTo(-18, 0);
  });
});
