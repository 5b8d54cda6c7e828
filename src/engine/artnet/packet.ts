// The bytes of ArtTimeCode, ArtPoll and ArtPollReply.

import { writeInt32 } from '../bytes.js';
import type { Arrival } from '../network/packets.js';
import { RATE_OF_CODE, rateCodeOf } from '../sync/rates.js';
import { emptyLabel, isValidLabel, type Label, labelToFrame } from '../timecode/label.js';
import type { Rate } from '../timecode/rate.js';

export const ARTNET_PORT = 6454;
export const TIMECODE_BYTES = 19;
export const POLL_REPLY_BYTES = 239;

function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => (letter < '\x7f' ? letter.charCodeAt(0) : 0x3f));
}

const ID = asciiBytes('Art-Net\0');
const OP_POLL = 0x2000;
const OP_POLL_REPLY = 0x2100;
const OP_TIMECODE = 0x9700;
const VERSION = 14;
const POLL_BYTES = 14;
/** A later version may add fields, which a receiver is to ignore. */
const MAX_BYTES = 64;

export interface ArtTime {
  stream: number;
  frame: number;
  rate: Rate;
}

/** `other` is the rest of Art-Net, such as DMX. */
export type PacketKind = 'timecode' | 'poll' | 'other' | 'malformed' | 'oversized';

const label = emptyLabel();

/** Fills `time` if the packet is a timecode that exists. */
export function readPacket(
  { bytes, length, truncated }: Readonly<Pick<Arrival, 'bytes' | 'length' | 'truncated'>>,
  time: ArtTime,
): PacketKind {
  if (truncated) return 'oversized';
  if (length < ID.length + 2) return 'malformed';
  for (let i = 0; i < ID.length; i++) if (bytes[i] !== ID[i]) return 'malformed';
  const opcode = bytes[8] | (bytes[9] << 8);
  if (opcode !== OP_POLL && opcode !== OP_TIMECODE) return 'other';
  if (length > MAX_BYTES) return 'oversized';
  if (opcode === OP_POLL) return length < POLL_BYTES ? 'malformed' : 'poll';
  if (length < TIMECODE_BYTES || bytes[18] >= RATE_OF_CODE.length) return 'malformed';
  const rate = RATE_OF_CODE[bytes[18]];
  label.frames = bytes[14];
  label.seconds = bytes[15];
  label.minutes = bytes[16];
  label.hours = bytes[17];
  if (!isValidLabel(label, rate)) return 'malformed';
  time.stream = bytes[13];
  time.rate = rate;
  time.frame = labelToFrame(label, rate);
  return 'timecode';
}

function writeHeader(bytes: Uint8Array, opcode: number): void {
  bytes.set(ID);
  bytes[8] = opcode;
  bytes[9] = opcode >> 8;
}

export function writeTimecode(bytes: Uint8Array, time: Readonly<Label>, rate: Rate, stream: number): void {
  writeHeader(bytes, OP_TIMECODE);
  bytes[10] = bytes[12] = 0;
  bytes[11] = VERSION;
  bytes[13] = stream;
  bytes[14] = time.frames;
  bytes[15] = time.seconds;
  bytes[16] = time.minutes;
  bytes[17] = time.hours;
  bytes[18] = rateCodeOf(rate);
}

const REPLY = { address: 10, port: 14, oem: 20, status: 23, esta: 24, shortName: 26, longName: 44, report: 108 };
const REPLY_END = { style: 200, mac: 201, bindAddress: 207, bindIndex: 211, status: 212 };
/** The codes for a maker and a product that are not registered. */
const OEM_UNKNOWN = 0x00ff;
const ESTA_PROTOTYPE = 0x7ff0;
const INDICATORS_NORMAL = 0xc0;
const STYLE_CONTROLLER = 1;
const SPEAKS_ARTNET_3_OR_4 = 0x08;

/** The reply of a device with no DMX ports, on one of its networks. */
export function pollReply(name: string, address: number, mac: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(POLL_REPLY_BYTES);
  writeHeader(bytes, OP_POLL_REPLY);
  writeInt32(bytes, REPLY.address, address);
  bytes.set([ARTNET_PORT, ARTNET_PORT >> 8], REPLY.port);
  bytes.set([OEM_UNKNOWN >> 8, OEM_UNKNOWN], REPLY.oem);
  bytes[REPLY.status] = INDICATORS_NORMAL;
  bytes.set([ESTA_PROTOTYPE, ESTA_PROTOTYPE >> 8], REPLY.esta);
  bytes.set(asciiBytes(name).subarray(0, 17), REPLY.shortName);
  bytes.set(asciiBytes(name).subarray(0, 63), REPLY.longName);
  bytes.set(asciiBytes('#0001 [0000] Timecode'), REPLY.report);
  bytes[REPLY_END.style] = STYLE_CONTROLLER;
  bytes.set(mac.slice(0, 6), REPLY_END.mac);
  writeInt32(bytes, REPLY_END.bindAddress, address);
  bytes[REPLY_END.bindIndex] = 1;
  bytes[REPLY_END.status] = SPEAKS_ARTNET_3_OR_4;
  return bytes;
}
