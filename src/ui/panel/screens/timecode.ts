import { clockTime, figure, levelTitle, NO_TIMECODE, rateTitle, signedFigure, sourceTitle } from '../../wording.js';
import type { Page, Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';
import { alertOf, inputsOfInterest, stateBadge } from './state.js';

function detailOf({ status, settings }: ScreenContext): string {
  if (status.lost) return 'no signal';
  if (status.freewheelLeftS !== null && status.state === 'freewheel')
    return `${status.freewheelLeftS < 60 ? figure(status.freewheelLeftS, 's', 1) : clockTime(status.freewheelLeftS)} left`;
  if (status.holdoverS !== null) return `gone ${clockTime(status.holdoverS)}`;
  return status.framesPerSecond < 0 ? 'reverse' : settings.mode;
}

function freewheelShare({ status: { state, freewheelLeftS, holdoverS } }: ScreenContext): number | undefined {
  if (state !== 'freewheel' || freewheelLeftS === null) return undefined;
  return freewheelLeftS / (freewheelLeftS + (holdoverS ?? 0) || 1);
}

function fieldsOf({ steady, settings }: ScreenContext): Row[] {
  if (settings.mode === 'generate') {
    return [
      { label: 'Start', value: settings['generate.start'] },
      { label: settings['generate.loop'] ? 'Loop at' : 'End', value: settings['generate.end'] },
    ];
  }
  const input = inputsOfInterest(steady).at(0);
  return [
    { label: 'Level', value: levelTitle(input?.levelDbfs) },
    { label: 'Drift ppm', value: signedFigure(input?.driftPpm, '', Math.abs(input?.driftPpm ?? 0) < 100 ? 1 : 0) },
    { label: 'Dropouts', value: String(input?.dropouts ?? '-') },
  ];
}

function footerOf({ settings, status }: ScreenContext): Row {
  if (/[1-9]/.test(settings.offset)) return { label: 'Offset', value: settings.offset.replace(/^(?=\d)/, '+') };
  if (settings['panel.lock']) return { label: 'Keys locked', value: 'hold Back' };
  return { label: 'User bits', value: status.userBits.toUpperCase() };
}

export const TIMECODE_SCREEN: Screen = {
  page(context): Page {
    const { status, blink } = context;
    const badge = stateBadge(status);
    return {
      kind: 'readout',
      badge,
      note: rateTitle(status.rate),
      digits: status.timecode ?? NO_TIMECODE,
      tone: badge.tone,
      inverse: status.lost && blink,
      caption: { label: sourceTitle(status), value: detailOf(context) },
      alert: alertOf(context),
      bar: freewheelShare(context),
      footer: footerOf(context),
      fields: fieldsOf(context),
    };
  },
};
