import { frameNearLabel } from '../../../engine/settings/timecodes.js';
import { type InputName, inputTitle } from '../../../engine/sync/inputs.js';
import { formatPosition, shortestDistance } from '../../../engine/timecode/label.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import { NO_TIMECODE, rateTitle, signedFigure } from '../../wording.js';
import type { Page } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';
import { inputsOfInterest, stateBadge } from './state.js';

/** From this many frames apart, the difference is given as a timecode. */
const FAR_FRAMES = 10;

/** How far the output is ahead of the input. Between two rates, labels have no difference in frames. */
function differenceOf({ steady, settings }: ScreenContext, name: InputName | undefined): string {
  const input = steady.inputs.find((each) => each.name === name);
  if (!steady.rate || !input || input.differenceFrames === null) return '-';
  if (input.rate !== steady.rate) return 'rates differ';
  const rate = parseRate(steady.rate);
  const frames = shortestDistance(frameNearLabel(settings.offset, rate) - input.differenceFrames, rate);
  if (Math.abs(frames) < FAR_FRAMES) return signedFigure(frames, 'frames', 2);
  return `${frames < 0 ? '-' : '+'}${formatPosition(Math.round(Math.abs(frames)), rate)}`;
}

export const COMPARE_SCREEN: Screen = {
  positions: ({ status }) => inputsOfInterest(status).length,
  page(context, position): Page {
    const { status } = context;
    const input = inputsOfInterest(status).at(position);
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
      summary: { label: 'Out - in', value: differenceOf(context, input?.name) },
    };
  },
};
