// The output's timecode and state, told apart by word and shape as well as by colour.
import type { JSX } from 'preact';
import type { State } from '../../../../engine/status.js';
import type { BoxStatus } from '../../../box.js';
import { stateBadge } from '../../../panel/screens/state.js';
import { NO_TIMECODE } from '../../../wording.js';
import { useStatus, useTimecode } from '../box/live.js';
import type { Tone } from './controls.js';
import { Digits } from './digits.js';
import { Icon, type IconName } from './icon.js';

const ICONS: Readonly<Record<State, IconName>> = {
  waiting: 'waiting',
  locked: 'lock',
  freewheel: 'freewheel',
  jammed: 'jam',
  generating: 'play',
  stopped: 'stop',
};

function lookOf(status: BoxStatus | undefined): { text: string; tone: Tone; solid: boolean; icon: IconName } {
  if (!status) return { text: 'NO CONTACT', tone: 'bad', solid: false, icon: 'warning' };
  const icon = status.motion === 'held' ? 'hold' : ICONS[status.state];
  return { ...stateBadge(status), icon: status.lost ? 'cross' : icon };
}

/** With `announce`, a screen reader says each change. One on the page is enough. */
export function StateBadge({ announce }: { announce?: boolean }): JSX.Element {
  const { text, tone, solid, icon } = lookOf(useStatus());
  return (
    <span class={`badge ${tone}${solid ? ' solid' : ''}`} role={announce ? 'status' : undefined}>
      <Icon name={icon} />
      {text}
    </span>
  );
}

/** In type, which is easier to read than segments when it is small. */
export function SmallTimecode(): JSX.Element {
  return (
    <span class={`small-timecode ${lookOf(useStatus()).tone}`} role="timer" aria-label="Timecode">
      {useTimecode() ?? NO_TIMECODE}
    </span>
  );
}

export function LiveTimecode({ label }: { label: string }): JSX.Element {
  return <Digits label={label} timecode={useTimecode()} class={lookOf(useStatus()).tone} />;
}
