// The bytes on the MIDI output, and the time that a receiver would read from them.

import type { JSX } from 'preact';
import { readInt32 } from '../../../../../engine/bytes.js';
import { formatHex } from '../../../../../engine/cues/midi-messages.js';
import {
  FULL_FRAME_BYTES,
  frameOfTime,
  MTC_FULL_FRAME,
  QUARTER_FRAME,
  rateOfTime,
  SYSEX_MTC,
} from '../../../../../engine/midi/mtc-messages.js';
import { formatPosition } from '../../../../../engine/timecode/label.js';
import type { RackState } from '../../../messages.js';
import { useIsLive } from '../../box/live.js';
import { Digits } from '../../components/digits.js';
import { RackUnit } from '../../components/rack-unit.js';

type Messages = RackState['midi'];

const PIECES = ['Frm lo', 'Frm hi', 'Sec lo', 'Sec hi', 'Min lo', 'Min hi', 'Hr lo', 'Hr hi'];

function isFullFrame(bytes: readonly number[]): boolean {
  return bytes.length === FULL_FRAME_BYTES && bytes[3] === SYSEX_MTC && bytes[4] === MTC_FULL_FRAME;
}

/** The last full frame, or the last eight quarter frames that make one time, in the order of their pieces. */
function lastTime(all: Messages): { time: number; messages: Messages } | undefined {
  const timecode = all.filter((bytes) => bytes[0] === QUARTER_FRAME || isFullFrame(bytes));
  for (let end = timecode.length; end > 0; end--) {
    const last = timecode[end - 1];
    if (isFullFrame(last)) return { time: readInt32(Uint8Array.from(last), 5), messages: [last] };
    const run = timecode.slice(Math.max(0, end - 8), end);
    const messages = last[1] >> 4 === 0 ? run.toReversed() : run;
    if (run.length === 8 && messages.every(([status, data], piece) => status === QUARTER_FRAME && data >> 4 === piece))
      return { time: messages.reduce((time, [, data], piece) => time | ((data & 15) << (4 * piece)), 0), messages };
  }
  return undefined;
}

export function MidiMonitor({ messages }: { messages: Messages }): JSX.Element {
  const found = lastTime(useIsLive() ? messages : []);
  const frame = found ? frameOfTime(found.time) : -1;
  const timecode = found && frame >= 0 ? formatPosition(frame, rateOfTime(found.time)) : null;
  const cells = found?.messages.length === 1 ? ['Full frame'] : PIECES;
  return (
    <RackUnit name="MIDI monitor" legend="MTC from the box" class="midi">
      <div class="window">
        <Digits label="MTC" timecode={timecode} class="accent" />
      </div>
      <dl class="bytes">
        {cells.map((legend, i) => (
          <div key={legend}>
            <dt class="legend">{legend}</dt>
            <dd class="mono">{found ? formatHex(found.messages[i]) : '-- --'}</dd>
          </div>
        ))}
      </dl>
    </RackUnit>
  );
}
