import { emptyWord, type LtcWord } from './word.js';

/** A frame as it was read. The decoder reuses the object, so copy it to keep it. */
export interface LtcFrame extends LtcWord {
  /** The fractional sample of the frame's earliest instant, also in reverse. */
  startSample: number;
  /** The fractional sample of its last instant, which is where the next frame starts. */
  endSample: number;
  reverse: boolean;
  /** The signal's peak level over the frame. */
  levelDbfs: number;
  /** The LTC's power over that of everything else. */
  signalToNoiseDb: number;
}

export function emptyFrame(): LtcFrame {
  return { ...emptyWord(), startSample: 0, endSample: 0, reverse: false, levelDbfs: 0, signalToNoiseDb: 0 };
}
