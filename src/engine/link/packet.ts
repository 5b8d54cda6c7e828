// The link's one datagram, in both directions. docs/link.md has the layout.
import type { Place } from '../network/address.js';
import { OUTPUT_RATES } from '../sync/rates.js';
import { emptyTimeline, type Motion, type Timeline } from '../sync/timeline.js';

const KINDS = ['greeting', 'challenge', 'question', 'time'] as const;
const MOTIONS: readonly Motion[] = ['absent', 'parked', 'held', 'running'];
/** Acting: a standby that has taken over. */
export const STANDINGS = ['host', 'standby', 'acting'] as const;

export type Standing = (typeof STANDINGS)[number];

export interface Packet {
  kind: (typeof KINDS)[number];
  standing: Standing;
  /** A host asks for fewer questions. */
  isCrowded: boolean;
  /** The sender's and the receiver's sessions: random numbers, of which 0 is none. */
  from: number;
  to: number;
  sequence: number;
  /** The tag of the name of the client that the time comes from, or 0. */
  origin: number;
  /** On the sender's clock. */
  sentS: number;
  /** The `sentS` of the receiver's last packet, and when that arrived by the sender's clock. */
  echoS: number;
  echoHeardS: number;
  /** On the host's clock. */
  readonly timeline: Timeline;
  /** A host's outside broker. Port 0 is its own. */
  readonly broker: Place;
}

export const BODY_BYTES = 96;

/** "TKLK" */
const MAGIC = 0x544b4c4b;
const VERSION = 1;
const TIMELINE_FLAGS = 0x0f;
const CROWDED_FLAG = 0x80;
/** Far beyond any uptime, position or shuttle, yet small enough for exact arithmetic. */
const MAX_SECONDS = 1e10;
const MAX_FRAME = 1e12;
const MAX_FRAMES_PER_SECOND = 1e5;

const AT = {
  version: 4,
  kind: 5,
  standing: 6,
  motion: 7,
  from: 8,
  to: 12,
  sequence: 16,
  origin: 20,
  sentS: 24,
  echoS: 32,
  echoHeardS: 40,
  atS: 48,
  frame: 56,
  framesPerSecond: 64,
  sinceS: 72,
  epoch: 80,
  userBits: 84,
  rate: 88,
  flags: 89,
  brokerPort: 90,
  brokerAddress: 92,
} as const;

export function emptyPacket(kind: Packet['kind']): Packet {
  return {
    kind,
    standing: 'host',
    isCrowded: false,
    from: 0,
    to: 0,
    sequence: 0,
    origin: 0,
    sentS: 0,
    echoS: 0,
    echoHeardS: 0,
    timeline: emptyTimeline(),
    broker: { address: 0, port: 0 },
  };
}

export function writePacket(packet: Readonly<Packet>, view: DataView): void {
  const { timeline, broker } = packet;
  view.setInt32(0, MAGIC);
  view.setUint8(AT.version, VERSION);
  view.setUint8(AT.kind, KINDS.indexOf(packet.kind));
  view.setUint8(AT.standing, STANDINGS.indexOf(packet.standing));
  view.setUint8(AT.motion, MOTIONS.indexOf(timeline.motion));
  view.setInt32(AT.from, packet.from);
  view.setInt32(AT.to, packet.to);
  view.setInt32(AT.sequence, packet.sequence);
  view.setInt32(AT.origin, packet.origin);
  view.setFloat64(AT.sentS, packet.sentS);
  view.setFloat64(AT.echoS, packet.echoS);
  view.setFloat64(AT.echoHeardS, packet.echoHeardS);
  view.setFloat64(AT.atS, timeline.atS);
  view.setFloat64(AT.frame, timeline.frame);
  view.setFloat64(AT.framesPerSecond, timeline.framesPerSecond);
  view.setFloat64(AT.sinceS, timeline.sinceS);
  view.setInt32(AT.epoch, timeline.epoch);
  view.setUint32(AT.userBits, timeline.userBits);
  view.setUint8(AT.rate, OUTPUT_RATES.indexOf(timeline.rate));
  view.setUint8(AT.flags, timeline.flags | (packet.isCrowded ? CROWDED_FLAG : 0));
  view.setUint16(AT.brokerPort, broker.port);
  view.setInt32(AT.brokerAddress, broker.address);
}

export function hasHeader(view: DataView): boolean {
  return view.getInt32(0) === MAGIC && view.getUint8(AT.version) === VERSION;
}

/** Returns false if a field is out of range, and `into` is then of no use. */
export function readPacket(view: DataView, into: Packet): boolean {
  const kind = view.getUint8(AT.kind);
  const standing = view.getUint8(AT.standing);
  if (kind >= KINDS.length || standing >= STANDINGS.length) return false;
  into.kind = KINDS[kind];
  into.standing = STANDINGS[standing];
  into.isCrowded = (view.getUint8(AT.flags) & CROWDED_FLAG) !== 0;
  into.from = view.getInt32(AT.from);
  into.to = view.getInt32(AT.to);
  into.sequence = view.getInt32(AT.sequence);
  into.origin = view.getInt32(AT.origin);
  into.sentS = view.getFloat64(AT.sentS);
  into.echoS = view.getFloat64(AT.echoS);
  into.echoHeardS = view.getFloat64(AT.echoHeardS);
  into.broker.port = view.getUint16(AT.brokerPort);
  into.broker.address = view.getInt32(AT.brokerAddress);
  const stampsS = Math.abs(into.sentS) + Math.abs(into.echoS) + Math.abs(into.echoHeardS);
  return into.from !== 0 && stampsS < MAX_SECONDS && readTimeline(view, into.timeline);
}

function readTimeline(view: DataView, into: Timeline): boolean {
  const motion = view.getUint8(AT.motion);
  const rate = view.getUint8(AT.rate);
  if (motion >= MOTIONS.length || rate >= OUTPUT_RATES.length) return false;
  into.motion = MOTIONS[motion];
  into.rate = OUTPUT_RATES[rate];
  into.atS = view.getFloat64(AT.atS);
  into.frame = view.getFloat64(AT.frame);
  into.framesPerSecond = view.getFloat64(AT.framesPerSecond);
  into.sinceS = view.getFloat64(AT.sinceS);
  into.epoch = view.getInt32(AT.epoch);
  into.userBits = view.getUint32(AT.userBits);
  into.flags = view.getUint8(AT.flags) & TIMELINE_FLAGS;
  return (
    Math.abs(into.atS) + Math.abs(into.sinceS) < MAX_SECONDS &&
    Math.abs(into.frame) < MAX_FRAME &&
    Math.abs(into.framesPerSecond) < MAX_FRAMES_PER_SECOND &&
    (into.motion === 'running' || into.framesPerSecond === 0)
  );
}
