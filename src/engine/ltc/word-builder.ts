import { COLOUR_FRAME_FLAG, GROUP_FLAGS_MASK } from '../sync/timeline.js';
import { frameToLabel, wrapFrame } from '../timecode/label.js';
import { RATES, type Rate } from '../timecode/rate.js';
import { correctPolarity, emptyWord, flagBitsOf, packWord } from './word.js';

/**
 * How LTC carries more than 30 frames a second. `pairs` is the standard: one word spans two frames. The others send a
 * word a frame: `duplicated` numbers them 0, 0, 1, 1 and `cycled` counts through twice a second.
 */
export type HighRateMode = 'pairs' | 'duplicated' | 'cycled';

function framesPerWord(rate: Rate, mode: HighRateMode): number {
  return rate.base > 30 && mode === 'pairs' ? 2 : 1;
}

/** Makes the word for a position, at any rate up to 60 fps, without allocating. */
export class WordBuilder {
  rate: Rate = RATES[25];
  highRate: HighRateMode = 'pairs';
  userBits = 0;
  /** As in a Timeline. */
  flags = 0;
  private readonly word = emptyWord();

  /** `index` counts words from 00:00:00:00, and wraps at midnight. */
  build(index: number, bytes: Uint8Array): void {
    const { word, rate } = this;
    frameToLabel(wrapFrame(index * framesPerWord(rate, this.highRate), rate), rate, word);
    const base = rate.base > 30 ? rate.base >> 1 : rate.base;
    if (base !== rate.base) word.frames = this.highRate === 'cycled' ? word.frames % base : word.frames >> 1;
    word.drop = rate.drop;
    word.colourFrame = (this.flags & COLOUR_FRAME_FLAG) !== 0;
    word.userBits = this.userBits;
    word.flagBits = flagBitsOf(this.flags & GROUP_FLAGS_MASK, base);
    packWord(word, bytes);
    correctPolarity(bytes, base);
  }
}
