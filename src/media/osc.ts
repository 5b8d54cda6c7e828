// OSC packets, for cues, timecode and control alike.
import { fromBuffer, type OscArgInput, type OscArgOutputOrArray, type OscPacketOutput, toBuffer } from 'osc-min';
import type { OscArgument } from '../engine/cues/actions.js';

export interface OscMessage<Argument> {
  readonly address: string;
  readonly args: readonly Argument[];
}

function typed(value: OscArgument): OscArgInput {
  if (typeof value === 'object') return { type: 'float', value: value.float };
  if (typeof value === 'number') return Number.isInteger(value) ? { type: 'integer', value } : { type: 'float', value };
  return value;
}

export function encodeOsc({ address, args }: OscMessage<OscArgument>): Uint8Array {
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args: args.map(typed) });
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function plain(argument: OscArgOutputOrArray): unknown {
  // A float holds 0.1 as 0.10000000149.
  if (argument.type === 'float') return Number(argument.value.toPrecision(7));
  return argument.type === 'bigint' ? Number(argument.value) : argument.value;
}

function messagesIn(packet: OscPacketOutput): OscMessage<unknown>[] {
  if (packet.oscType === 'bundle') return packet.elements.flatMap(messagesIn);
  return packet.address.startsWith('/') ? [{ address: packet.address, args: packet.args.map(plain) }] : [];
}

/** A packet's messages in order, whatever times its bundles name. A malformed packet has none. */
export function decodeOsc(bytes: Uint8Array): OscMessage<unknown>[] {
  try {
    // A copy, so that a bad length cannot reach past the packet into a shared buffer.
    return messagesIn(fromBuffer(Uint8Array.from(bytes)));
  } catch {
    return [];
  }
}
