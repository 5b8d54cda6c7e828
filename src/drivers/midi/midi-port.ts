import { DIN_BYTE_S } from '../../engine/midi/mtc-messages.js';
import { DeviceError } from '../device-error.js';

export const CHUNK_BYTES = 256;
/** The Pi's UART hands over a short message only once the line has been idle for 32 bits. */
export const PL011_TIMEOUT_S = 3.2 * DIN_BYTE_S;

/** Bytes that arrived together. The port owns it and fills it anew on each `read`. */
export interface MidiChunk {
  readonly bytes: Uint8Array;
  length: number;
  /** The first byte's start bit, back-dated from its arrival. Each later byte follows by the port's `byteS`. */
  monotonicS: number;
}

/** A MIDI input and output. Neither `read` nor `write` blocks, and both throw a DeviceError if the port has gone. */
export interface MidiPort {
  readonly name: string;
  /** A byte's time on the wire: 320 µs on DIN, 0 on USB. */
  readonly byteS: number;
  /** A file descriptor that becomes readable with input, or -1 if the port has to be polled. */
  readonly descriptor: number;
  /** What has arrived, or null. */
  read(): MidiChunk | null;
  /** Sends one whole message. Returns false if the port is full and it was dropped. */
  write(bytes: Uint8Array, length: number): boolean;
  close(): void;
}

export function closedError(name: string): DeviceError {
  return new DeviceError(name, 'the port is closed', 'Open it again.');
}

export function goneError(name: string, cause: string): DeviceError {
  return new DeviceError(name, `the port has gone (${cause})`, 'Plug it in again.');
}
