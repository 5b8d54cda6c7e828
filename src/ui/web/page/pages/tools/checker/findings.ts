// Why a recording will not sync, from its LTC and from what its header says.

import { counted } from '../../../../../../engine/counted.js';
import type { RecordingReport } from '../../../../../../engine/ltc/recording/report.js';
import { faultsOf } from '../../../../../../engine/ltc/recording/wording.js';
import { parseRate } from '../../../../../../engine/timecode/rate.js';
import { type MediaFacts, offsetFrames } from '../../../../../../media/inspect/facts.js';
import type { LtcStart } from '../../../../../../media/inspect/ltc-start.js';
import { ratesDisagree } from '../../../../../../media/inspect/ltc-warnings.js';

/** Less than this is too little for most equipment to lock to. */
const LEAST_SECONDS = 1;

function breakFindings({ breakCounts: { jump, repeat, direction, rate }, first }: RecordingReport): (string | false)[] {
  return [
    jump > 0 &&
      `Jumps: the timecode jumps in ${counted(jump, 'place')}. An editor that syncs by the start will be wrong after the first.`,
    repeat > 0 && `Stands still: a frame is repeated in ${counted(repeat, 'place')}, as from a paused deck.`,
    (direction > 0 || first.reverse) && 'Runs backwards: most equipment follows only timecode that runs forwards.',
    rate > 0 && `Mixed rates: the frame rate changes in ${counted(rate, 'place')}. Most equipment keeps to the first.`,
  ];
}

export function signalFindings(report: RecordingReport): string[] {
  const isShort = report.frames < LEAST_SECONDS * report.measuredFps.mean;
  return [
    ...faultsOf(report).map(({ text }) => text),
    ...breakFindings(report),
    isShort && `Too short: only ${counted(report.frames, 'frame')} could be read, and equipment needs seconds to lock.`,
  ].filter((text) => text !== false);
}

export function headerFindings(header: MediaFacts, ltc: LtcStart | null): string[] {
  if (!ltc?.rate) return [];
  const ltcRate = parseRate(ltc.rate);
  const rate = header.rate ?? ltcRate;
  const start = header.startAt(rate);
  if (ratesDisagree(ltcRate, rate, start !== undefined))
    return [`Rates disagree: the file says ${rate.name}, and its LTC runs at ${ltc.rate}. One device was set wrongly.`];
  if (Math.abs(offsetFrames(header, rate, ltc) ?? 0) < 1) return [];
  const remedy =
    header.timeReference === undefined
      ? 'Tell the editor to sync by the audio timecode.'
      : '“timekeeper stamp” makes a copy whose header agrees.';
  return [
    `Starts disagree: the header says ${start}, and the LTC says ${ltc.timecode}. Editors go by the header. ${remedy}`,
  ];
}
