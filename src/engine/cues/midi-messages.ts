// The MIDI that cues send, encoded before the show runs.
import { InputError } from '../errors.js';
import { dataBytesOf, SYSEX_END, SYSEX_START } from '../midi/parser.js';

export const MSC_COMMANDS = {
  go: { code: 0x01, takes: 'optional cue' },
  stop: { code: 0x02, takes: 'optional cue' },
  resume: { code: 0x03, takes: 'optional cue' },
  load: { code: 0x05, takes: 'cue' },
  fire: { code: 0x07, takes: 'macro' },
  'all-off': { code: 0x08, takes: 'nothing' },
  restore: { code: 0x09, takes: 'nothing' },
  reset: { code: 0x0a, takes: 'nothing' },
  'go-off': { code: 0x0b, takes: 'optional cue' },
} as const;

export const MSC_FORMATS = {
  lighting: 0x01,
  'moving-lights': 0x02,
  sound: 0x10,
  machinery: 0x20,
  video: 0x30,
  projection: 0x40,
  process: 0x50,
  pyro: 0x60,
  all: 0x7f,
} as const;

/** MIDI Show Control. For `fire`, `cue` is the macro's number. Device 127 is every device. */
export interface MscMessage {
  readonly command: keyof typeof MSC_COMMANDS;
  readonly cue: string;
  readonly list: string;
  readonly path: string;
  readonly device: number;
  readonly format: keyof typeof MSC_FORMATS;
}

export function encodeMsc({ command, cue, list, path, device, format }: MscMessage): number[] {
  const { code, takes } = MSC_COMMANDS[command];
  const numbers = [cue, list, path].filter(Boolean).join('\0');
  const data = takes === 'macro' ? [Number(cue)] : Array.from(numbers, (digit) => digit.charCodeAt(0));
  return [SYSEX_START, 0x7f, device, 0x02, MSC_FORMATS[format], code, ...data, SYSEX_END];
}

export function formatHex(bytes: readonly number[]): string {
  return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
}

/** Not a data byte, an undefined status, or a quarter frame. */
function maySend(status: number): boolean {
  return (status >= 0x80 && status < 0xf0) || [0xf2, 0xf3, 0xf6, 0xf8, 0xfa, 0xfb, 0xfc, 0xfe, 0xff].includes(status);
}

/** Whole messages, one by one. Each needs its own status byte, since a quarter frame may go between two. */
export function splitMidi(bytes: readonly number[]): number[][] {
  if (bytes.length === 0) throw new InputError('a MIDI action needs bytes');
  const messages: number[][] = [];
  for (let start = 0, end = 1; start < bytes.length; start = end++) {
    while (bytes[end] < 0x80) end++;
    const isSysex = bytes[start] === SYSEX_START && bytes[end] === SYSEX_END;
    if (isSysex) end++;
    const message = bytes.slice(start, end);
    if (!isSysex && !(maySend(message[0]) && dataBytesOf(message[0]) === message.length - 1)) {
      throw new InputError(`${formatHex(message.slice(0, 12))} is not one whole MIDI message that a cue can send`);
    }
    messages.push(message);
  }
  return messages;
}
