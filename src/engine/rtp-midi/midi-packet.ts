// The bytes of an RTP packet that carries MIDI (RFC 6295).

import { readInt32, writeInt32 } from '../bytes.js';
import { dataBytesOf, FIRST_REAL_TIME, SYSEX_END, SYSEX_START } from '../midi/parser.js';
import { MAX_DATAGRAM_BYTES } from '../network/packets.js';
import { TICKS_PER_S } from './session-packet.js';

const HEADER_BYTES = 12;
const VERSION_2 = 0x80;
/** The marker bit is left clear: macOS and rtpMIDI are reported to ignore packets that have it. */
const PAYLOAD_TYPE = 0x61;
const LONG_LENGTH = 0x80;
const FIRST_HAS_DELTA = 0x20;
const MAX_SHORT_LENGTH = 15;
const SYSEX_CANCELLED = 0xf4;
const SYSEX_END_DROPPED = 0xf5;
const FAILED = -1;

/** One message and no journal. Returns the packet's length. */
export function writeMidiPacket(
  packet: Uint8Array,
  header: Readonly<{ ssrc: number; sequence: number; nowS: number }>,
  bytes: Uint8Array,
  length: number,
): number {
  writeInt32(packet, 0, (VERSION_2 << 24) | (PAYLOAD_TYPE << 16) | header.sequence);
  writeInt32(packet, 4, Math.round(header.nowS * TICKS_PER_S) | 0);
  writeInt32(packet, 8, header.ssrc);
  let at = HEADER_BYTES;
  if (length > MAX_SHORT_LENGTH) packet[at++] = LONG_LENGTH | (length >> 8);
  packet[at++] = length;
  for (let i = 0; i < length; i++) packet[at++] = bytes[i];
  return at;
}

/** A packet's commands as plain MIDI, without deltas, segment marks or journal. It is filled anew by each `read`. */
export class MidiPacket {
  sequence = 0;
  ticks = 0;
  ssrc = 0;
  count = 0;
  /** Where the commands end, and any journal begins. */
  end = 0;
  /** Command `i` lies in `midi` from `ends[i - 1]` to `ends[i]`, and is `offsets[i]` ticks after `ticks`. */
  readonly midi = new Uint8Array(MAX_DATAGRAM_BYTES);
  readonly ends = new Int32Array(MAX_DATAGRAM_BYTES);
  readonly offsets = new Int32Array(MAX_DATAGRAM_BYTES);
  private bytes: Uint8Array = this.midi;
  private filled = 0;
  private offset = 0;
  private runningStatus = 0;

  get lastOffset(): number {
    return this.count > 0 ? this.offsets[this.count - 1] : 0;
  }

  /** Returns false if any of it is malformed. */
  read(bytes: Uint8Array, length: number): boolean {
    if (length <= HEADER_BYTES || (bytes[0] & 0xc0) !== VERSION_2) return false;
    this.sequence = readInt32(bytes, 0) & 0xffff;
    this.ticks = readInt32(bytes, 4);
    this.ssrc = readInt32(bytes, 8);
    let at = HEADER_BYTES + 4 * (bytes[0] & 15);
    if (bytes[0] & 0x10) at += 4 + 4 * (readInt32(bytes, at) & 0xffff);
    if (at >= length) return false;
    const flags = bytes[at++];
    const listBytes = flags & LONG_LENGTH ? ((flags & 15) << 8) | bytes[at++] : flags & 15;
    this.bytes = bytes;
    this.end = at + listBytes;
    return this.end <= length && this.readList(at, (flags & FIRST_HAS_DELTA) !== 0);
  }

  private readList(from: number, firstHasDelta: boolean): boolean {
    this.count = this.filled = this.offset = this.runningStatus = 0;
    for (let at = from; at < this.end; ) {
      if (firstHasDelta || this.count > 0) at = this.readDelta(at);
      // A list may end with a delta.
      if (at === this.end) break;
      if (at !== FAILED) at = this.readCommand(at);
      if (at === FAILED) return false;
      this.ends[this.count] = this.filled;
      this.offsets[this.count++] = this.offset;
    }
    return true;
  }

  private readDelta(from: number): number {
    let delta = 0;
    for (let at = from; at < Math.min(this.end, from + 4); at++) {
      delta = (delta << 7) | (this.bytes[at] & 0x7f);
      if (this.bytes[at] >= 0x80) continue;
      this.offset = (this.offset + delta) | 0;
      return at + 1;
    }
    return FAILED;
  }

  private readCommand(from: number): number {
    const first = this.bytes[from];
    if (first === SYSEX_START || first === SYSEX_END) return this.readSysEx(from);
    const status = first < 0x80 ? this.runningStatus : first;
    if (status < FIRST_REAL_TIME) this.runningStatus = status < 0xf0 ? status : 0;
    const dataAt = first < 0x80 ? from : from + 1;
    const end = dataAt + dataBytesOf(status);
    if (status === 0 || end > this.end) return FAILED;
    for (let at = from; at < end; at++) {
      if (at >= dataAt && this.bytes[at] >= 0x80) return FAILED;
      this.midi[this.filled++] = this.bytes[at];
    }
    return end;
  }

  /** A segment opens with F7 unless it is the first, and closes with F0 unless it is the last. */
  private readSysEx(from: number): number {
    const { bytes, midi } = this;
    this.runningStatus = 0;
    if (bytes[from] === SYSEX_START) midi[this.filled++] = SYSEX_START;
    for (let at = from + 1; at < this.end; at++) {
      const byte = bytes[at];
      if (byte !== SYSEX_START) midi[this.filled++] = byte === SYSEX_END_DROPPED ? SYSEX_END : byte;
      if (byte < 0x80 || byte >= FIRST_REAL_TIME) continue;
      const closes =
        byte === SYSEX_START || byte === SYSEX_END || byte === SYSEX_CANCELLED || byte === SYSEX_END_DROPPED;
      return closes ? at + 1 : FAILED;
    }
    return FAILED;
  }
}
