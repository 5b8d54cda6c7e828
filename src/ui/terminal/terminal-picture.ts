// The box as lines of text.

import type { InputStatus, State } from '../../engine/status.js';
import { inputTitle } from '../../engine/sync/inputs.js';
import type { BoxStatus, DeviceStatus, LoggedEvent } from '../box.js';
import { warningsBesideDevices } from '../warnings.js';
import { NO_TIMECODE } from '../wording.js';

export type Tone = 'plain' | 'faint' | 'good' | 'warning' | 'error';

export interface Line {
  readonly text: string;
  readonly tone: Tone;
}

const GLYPH_CHARACTERS = '0123456789:;-';
const GLYPH_ROWS = [
  '█▀█|▀█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|▄|▄|   ',
  '█ █| █ |█▀▀| ▀█|▀▀█|▀▀█|█▀█|  █|█▀█|▀▀█|▄|▄|▀▀▀',
  '▀▀▀|▀▀▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀| |▘|   ',
].map((row) => row.split('|'));

const STATE_TONES: Readonly<Record<State, Tone>> = {
  waiting: 'faint',
  locked: 'good',
  freewheel: 'warning',
  jammed: 'warning',
  generating: 'good',
  stopped: 'plain',
};

const line = (text: string, tone: Tone = 'plain'): Line => ({ text, tone });

function bigTimecode(status: BoxStatus): Line[] {
  const timecode = status.timecode ?? NO_TIMECODE;
  const tone = status.lost ? 'error' : STATE_TONES[status.state];
  const from = status.source === 'internal' ? 'generator' : status.input && inputTitle(status.input);
  const notes = [
    status.lost ? 'LOST' : status.state.toUpperCase(),
    from ?? '',
    status.rate ? `${timecode}  ${status.rate} fps` : '',
  ];
  return GLYPH_ROWS.map((glyphs, row) => {
    const digits = [...timecode].map((character) => glyphs[GLYPH_CHARACTERS.indexOf(character)]).join(' ');
    return line(`${digits}    ${notes[row]}`, tone);
  });
}

function inputLine(input: InputStatus): Line {
  const figure = (value: number | null, digits: number, unit: string): string =>
    (value === null ? '' : `${value.toFixed(digits)} ${unit}`).padStart(11);
  const columns = [
    inputTitle(input.name).padEnd(9),
    input.state.padEnd(10),
    (input.timecode ?? '').padEnd(12),
    (input.rate ?? '').padEnd(8),
    figure(input.levelDbfs, 0, 'dBFS'),
    figure(input.driftPpm, 1, 'ppm'),
    figure(input.jitterUs, 1, 'µs'),
  ];
  return line(columns.join(''), input.state === 'absent' ? 'faint' : 'plain');
}

function deviceLines(devices: readonly DeviceStatus[]): Line[] {
  const working = devices.filter(({ state }) => state === 'ok' || state === 'simulated');
  return [
    line(working.map(({ role, name, state }) => `${role}: ${state === 'ok' ? name : state}`).join('   '), 'faint'),
    ...devices
      .filter(({ problem }) => problem !== null)
      .map(({ role, problem }) => line(`${role}: ${problem}`, 'error')),
  ];
}

function eventLine({ time, severity, message }: LoggedEvent): Line {
  return line(`${new Date(time).toTimeString().slice(0, 8)}  ${message}`, severity === 'info' ? 'plain' : severity);
}

/** Control characters become spaces, since names and messages can come from the network. */
function wrap({ text, tone }: Line, columns: number): Line[] {
  const pieces = text
    .replace(/\p{Cc}/gu, ' ')
    .trimEnd()
    .match(new RegExp(`.{1,${columns}}(?= |$)|.{${columns}}`, 'gu'));
  return (pieces ?? ['']).map((piece) => line(piece, tone));
}

/** At most `rows` lines of at most `columns` characters, with as much of the log's end as fits. */
export function terminalPicture(
  status: BoxStatus,
  events: readonly LoggedEvent[],
  url: string,
  { columns, rows }: { readonly columns: number; readonly rows: number },
): Line[] {
  const top = [
    line(`TimeKeeper${status.simulated ? ' (simulated)' : ''}   ${url}   Ctrl+C stops it`),
    line(''),
    ...bigTimecode(status),
    line(''),
    ...status.inputs.filter(({ name, seen }) => seen || name.startsWith('ltc')).map(inputLine),
    ...warningsBesideDevices(status).map((warning) => line(warning, 'warning')),
    line(''),
    ...deviceLines(status.devices),
    line(''),
  ].flatMap((each) => wrap(each, columns));
  const log = events.slice(-rows).flatMap((event) => wrap(eventLine(event), columns));
  return [...top, ...log.slice(Math.max(0, log.length - (rows - top.length)))].slice(0, rows);
}
