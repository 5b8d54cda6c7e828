// Why an editor would fail to sync a file by the LTC on its sound track.
import { framesPerSecond, parseRate, type Rate } from '../../engine/timecode/rate.js';
import type { LtcStart } from './ltc-start.js';

/**
 * LTC at 25 suits a picture at 50 or 250, which has a whole number of frames to a label. A picture without a start has
 * a speed but no way of counting, so drop frame cannot disagree with it.
 */
export function ratesDisagree(ltcRate: Rate, fileRate: Rate, hasStart: boolean): boolean {
  const [slower, faster] = [ltcRate, fileRate].map(framesPerSecond).sort((a, b) => a - b);
  const ratio = faster / slower;
  return Math.abs(ratio - Math.round(ratio)) > 1e-6 || (hasStart && ltcRate.drop !== fileRate.drop);
}

export function ltcWarnings(ltc: LtcStart, fileRate: Rate | undefined, hasStart: boolean): string[] {
  const warnings: string[] = [];
  if (ltc.rate !== null && fileRate && ratesDisagree(parseRate(ltc.rate), fileRate, hasStart))
    warnings.push(`the LTC is at ${ltc.rate} but the file is at ${fileRate.name}, so their timecodes do not match`);
  if (ltc.jumps) warnings.push('the LTC jumps, so one start cannot describe it; "timekeeper decode" lists where');
  return warnings;
}
