// Why an editor would fail to sync a file by the LTC on its sound track.
import { carrierOf } from '../../engine/timecode/carrier.js';
import { framesPerSecond, parseRate, type Rate } from '../../engine/timecode/rate.js';
import type { LtcStart } from './ltc-start.js';

/** LTC at 25 is right for a picture at 50, which has two frames to a label. */
const labelsPerSecond = (rate: Rate): number => framesPerSecond(rate) / carrierOf(rate).framesPerLabel;

/** A picture without a start has a speed, but no way of counting, so drop frame cannot disagree with it. */
export function ltcWarnings(ltc: LtcStart, fileRate: Rate | undefined, hasStart: boolean): string[] {
  const warnings: string[] = [];
  if (ltc.rate !== null && fileRate) {
    const ltcRate = parseRate(ltc.rate);
    const speedDiffers = Math.abs(labelsPerSecond(ltcRate) - labelsPerSecond(fileRate)) > 1e-6;
    if (speedDiffers || (hasStart && ltcRate.drop !== fileRate.drop))
      warnings.push(`the LTC is at ${ltc.rate} but the file is at ${fileRate.name}, so their timecodes do not match`);
  }
  if (ltc.jumps) warnings.push('the LTC jumps, so one start cannot describe it; "timekeeper decode" lists where');
  return warnings;
}
