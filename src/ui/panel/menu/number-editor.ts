import type { SettingSpec } from '../../../engine/settings/spec.js';
import { clamp } from '../../clamp.js';
import { DigitEditor, type Entry, signWheel, wheelsOf } from './digit-editor.js';
import type { Layer } from './layer.js';

type Range = Pick<Extract<SettingSpec, { type: 'number' }>, 'min' | 'max' | 'step' | 'unit'>;

/** More steps than this are too far to turn, and are entered by digit. */
const MAX_DIAL_STEPS = 200;

function decimalsOf(value: number): number {
  return value.toFixed(6).replace(/0+$/, '').split('.')[1].length;
}

function dial(entry: Entry, { min, max, step, unit = '' }: Range, start: number, decimals: number): Layer {
  let value = start;
  return {
    secret: entry.secret,
    page: () => ({
      kind: 'entry',
      title: entry.title,
      help: entry.help,
      hint: 'Push: save',
      cells: [...`${value.toFixed(decimals)} ${unit}`.trim()],
    }),
    turn(clicks): void {
      value = clamp((Math.round(value / step) + clicks) * step, min, max);
    },
    select: () => entry.submit(value.toFixed(decimals)),
  };
}

export function numberEditor(entry: Entry, range: Range, value: number): Layer {
  const { min, max, step, unit } = range;
  const decimals = Math.max(decimalsOf(step), decimalsOf(value));
  if ((max - min) / step <= MAX_DIAL_STEPS) return dial(entry, range, value, decimals);
  const widest = Math.max(-min, max).toFixed(decimals);
  const digits = wheelsOf(Math.abs(value).toFixed(decimals).padStart(widest.length, '0'), widest[0]);
  return new DigitEditor(entry, min < 0 ? [signWheel(value < 0), ...digits] : digits, unit);
}
