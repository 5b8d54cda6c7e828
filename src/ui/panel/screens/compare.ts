import type { InputStatus } from '../../../engine/status.js';
import { inputTitle } from '../../../engine/sync/inputs.js';
import { formatPosition, labelToFrame, parseLabel, shortestDistance } from '../../../engine/timecode/label.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import type { BoxStatus } from '../../box.js';
import type { Page } from '../page.js';
import type { Screen } from './screen.js';
import { inputsOfInterest, NO_TIMECODE, rateTitle, signedFigure, stateBadge } from './wording.js';

/** Closer than this many frames, the difference is given with its fraction. */
const CLOSE_FRAMES = 2;

/** How far the output is ahead of the input. Between two rates, labels have no difference in frames. */
function differenceOf({ timecode, rate }: BoxStatus, input: InputStatus | undefined): string {
  if (!timecode || !rate || !input?.timecode || !input.rate) return '-';
  if (input.rate !== rate) return 'converted';
  const counting = parseRate(rate);
  const [out, source] = [timecode, input.timecode].map((text) => labelToFrame(parseLabel(text), counting));
  const frames = shortestDistance(out - source, counting);
  const measured = -(input.differenceFrames ?? Number.NaN);
  if (Math.abs(frames) < CLOSE_FRAMES && Math.abs(measured - frames) < 1) return signedFigure(measured, 'frames', 2);
  return `${frames < 0 ? '-' : '+'}${formatPosition(Math.abs(frames), counting)}`;
}

export const COMPARE_SCREEN: Screen = {
  name: 'compare',
  positions: ({ status }) => inputsOfInterest(status).length,
  page({ status, steady }, position): Page {
    const input = inputsOfInterest(status).at(position);
    const difference = differenceOf(
      steady,
      steady.inputs.find(({ name }) => name === input?.name),
    );
    return {
      kind: 'compare',
      title: 'In / out',
      note: input && inputTitle(input.name),
      readouts: [
        { label: 'IN', value: rateTitle(input?.rate ?? null), digits: input?.timecode ?? NO_TIMECODE },
        {
          label: 'OUT',
          value: rateTitle(status.rate),
          digits: status.timecode ?? NO_TIMECODE,
          tone: stateBadge(status).tone,
        },
      ],
      summary: { label: 'Out - in', value: difference },
    };
  },
};
