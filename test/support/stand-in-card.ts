import { onTestFinished } from 'vitest';
import { alsaAddon } from '../../src/drivers/system/addon.js';
import { createStandInCard } from './create-stand-in-card.mjs';
import { noAddon, noProgram } from './needs.js';

export interface CardOptions {
  /** `TimeKeeper` makes it the box's card, whose input is device 1. Add its converters' delays yourself. */
  id?: string;
  /** LTC A and LTC B, by the card's counter. Silence follows. */
  input?: readonly [ArrayLike<number>, ArrayLike<number>?];
  /** In place of `input`: a cable from the output to LTC A, this many samples long. */
  loopDelay?: number;
  /** How fast the card's clock is against the system's. */
  ppm?: number;
  rateHz?: number;
  format?: string;
  channels?: number;
  minPeriod?: number;
  /** Samples between buffer and converter each way, which the card reports, as USB cards do. */
  fifo?: number;
  /** Stops on an overrun or underrun even when asked to run on, as sound servers do. */
  stopsOnXrun?: boolean;
  canPlay?: boolean;
}

export const noStandInCard = noAddon || (!alsaAddon && 'the addon was built without ALSA headers') || noProgram('cc');

/** A clocked card behind the real libasound, until the test ends. */
export function standInCard(options: CardOptions = {}) {
  const card = createStandInCard(options);
  onTestFinished(card.remove);
  return card;
}
