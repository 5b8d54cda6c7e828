import { clamp } from '../../clamp.js';
import type { Navigator } from './layer.js';

export const BREAKS_OUTPUT = 'This can interrupt the output.';

/** Asks first. It starts on Cancel, so a second press by accident does nothing. */
export function confirm(navigator: Navigator, text: string, verb: string, work: () => void): void {
  let selected = 0;
  navigator.open({
    page: () => ({ kind: 'notice', title: 'Confirm', text, tone: 'caution', choices: ['Cancel', verb], selected }),
    turn(clicks): void {
      selected = clamp(selected + clicks, 0, 1);
    },
    select(): void {
      navigator.close();
      if (selected === 1) work();
    },
  });
}

export function complain(navigator: Navigator, text: string, secret?: boolean): void {
  navigator.open({
    secret,
    page: () => ({ kind: 'notice', title: 'Problem', text, tone: 'bad', choices: ['OK'], selected: 0 }),
    turn(): void {},
    select: () => navigator.close(),
  });
}
