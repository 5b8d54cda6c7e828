import type { JSX } from 'preact';

/** Outlines on a grid of 16. */
const PATHS = {
  lock: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5',
  unlock: 'M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 4.9-.7',
  play: 'M4.5 2.5v11l9-5.5z',
  reverse: 'M11.5 2.5v11l-9-5.5z',
  stop: 'M3.5 3.5h9v9h-9z',
  hold: 'M4 3h2v10H4zM10 3h2v10h-2z',
  reset: 'M3 3v10M13 3v10L6 8z',
  eject: 'M3 13h10M3 9.5h10L8 3z',
  freewheel: 'M2.5 3.5 7 8l-4.5 4.5M8.5 3.5 13 8l-4.5 4.5',
  jam: 'M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z',
  waiting: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M5.5 8h5',
  cross: 'M3.5 3.5l9 9M12.5 3.5l-9 9',
  warning: 'M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.1',
  mute: 'M2 6h2.5L8 3v10l-3.5-3H2zM11 6l3.5 4M14.5 6 11 10',
  download: 'M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11',
  upload: 'M8 10.5v-8M4.5 5.5 8 2l3.5 3.5M2.5 13.5h11',
  up: 'M3.5 10.5 8 6l4.5 4.5',
  down: 'M3.5 5.5 8 10l4.5-4.5',
  left: 'M10.5 3.5 6 8l4.5 4.5',
  right: 'M5.5 3.5 10 8l-4.5 4.5',
  plus: 'M8 3v10M3 8h10',
  bin: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9',
  clock: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5v3l2 1.5',
  undo: 'M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3',
  expand: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
} as const;

const SOLID: readonly IconName[] = ['play', 'reverse', 'stop', 'hold', 'reset', 'eject', 'jam'];

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true" fill={SOLID.includes(name) ? 'currentColor' : 'none'}>
      <path d={PATHS[name]} />
    </svg>
  );
}
