// The bytes of AppleMIDI's session protocol, which sets up RTP-MIDI.
import { readInt32, writeInt32 } from '../bytes.js';

export const RTP_MIDI_PORT = 5004;
/** Both ends count time in units of 100 µs. */
export const TICKS_PER_S = 10_000;

/** Each is FF FF and two letters. */
export const SESSION = {
  invite: 0xffff494e | 0,
  accept: 0xffff4f4b | 0,
  refuse: 0xffff4e4f | 0,
  goodbye: 0xffff4259 | 0,
  sync: 0xffff434b | 0,
  feedback: 0xffff5253 | 0,
  rateLimit: 0xffff524c | 0,
} as const;

export const GREETING = { version: 4, token: 8, ssrc: 12, name: 16 } as const;
export const SYNC = { ssrc: 4, count: 8, times: 12, length: 36 } as const;
export const MAX_NAME_BYTES = 128;

const VERSION = 2;
/** Feedback and a rate limit are each a command, an SSRC and a value. */
const NOTICE_BYTES = 12;

export function isSessionPacket(bytes: Uint8Array, length: number): boolean {
  return length >= 4 && bytes[0] === 0xff && bytes[1] === 0xff;
}

export function isGreeting(bytes: Uint8Array, length: number): boolean {
  const command = readInt32(bytes, 0);
  const isKnown =
    command === SESSION.invite ||
    command === SESSION.accept ||
    command === SESSION.refuse ||
    command === SESSION.goodbye;
  return isKnown && length >= GREETING.name && readInt32(bytes, GREETING.version) === VERSION;
}

/** The box has no journal to trim, and sends less than any limit, so these only show that the peer is there. */
export function isNotice(bytes: Uint8Array, length: number): boolean {
  const command = readInt32(bytes, 0);
  return (command === SESSION.feedback || command === SESSION.rateLimit) && length >= NOTICE_BYTES;
}

/** An invitation, either answer, or a goodbye. Returns its length. */
export function writeGreeting(
  bytes: Uint8Array,
  command: number,
  token: number,
  ssrc: number,
  name: Uint8Array,
): number {
  writeInt32(bytes, 0, command);
  writeInt32(bytes, GREETING.version, VERSION);
  writeInt32(bytes, GREETING.token, token);
  writeInt32(bytes, GREETING.ssrc, ssrc);
  if (command === SESSION.goodbye || command === SESSION.refuse) return GREETING.name;
  bytes.set(name, GREETING.name);
  bytes[GREETING.name + name.length] = 0;
  return GREETING.name + name.length + 1;
}

/** Copies a greeting's name, as far as it fits, and returns its length. */
export function readName(bytes: Uint8Array, length: number, into: Uint8Array): number {
  let count = 0;
  for (let at = GREETING.name; at < length && bytes[at] !== 0 && count < into.length; at++) into[count++] = bytes[at];
  return count;
}

/** Step `count` of a clock exchange, which keeps the times of the step `before` and adds ours. */
export function writeSync(
  bytes: Uint8Array,
  ssrc: number,
  count: number,
  before: Uint8Array,
  moment: Readonly<{ nowS: number }>,
): number {
  const at = SYNC.times + 8 * count;
  const ticks = Math.round(moment.nowS * TICKS_PER_S);
  bytes.fill(0, 0, SYNC.length);
  for (let i = SYNC.times; i < at; i++) bytes[i] = before[i];
  writeInt32(bytes, 0, SESSION.sync);
  writeInt32(bytes, SYNC.ssrc, ssrc);
  bytes[SYNC.count] = count;
  writeInt32(bytes, at, Math.floor(ticks / 2 ** 32));
  writeInt32(bytes, at + 4, ticks | 0);
  return SYNC.length;
}

/** The low half of one of an exchange's three times, which is all that an RTP packet carries. */
export function readSyncTicks(bytes: Uint8Array, index: number): number {
  return readInt32(bytes, SYNC.times + 8 * index + 4);
}

export function writeFeedback(bytes: Uint8Array, ssrc: number, sequence: number): number {
  writeInt32(bytes, 0, SESSION.feedback);
  writeInt32(bytes, 4, ssrc);
  writeInt32(bytes, 8, sequence << 16);
  return NOTICE_BYTES;
}
