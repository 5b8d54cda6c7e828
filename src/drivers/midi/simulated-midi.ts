import { DIN_BYTE_S } from '../../engine/midi/mtc-messages.js';
import type { Clock } from '../clock/clock.js';
import { CHUNK_BYTES, closedError, type MidiChunk, type MidiPort, PL011_TIMEOUT_S } from './midi-port.js';

/** The kernel's buffer for a serial port. */
const BACKLOG_BYTES = 4096;

/** Hears the output jack. The bytes are reused. */
export type MidiListener = (bytes: Uint8Array, length: number, startS: number) => void;

/** A DIN port: 320 µs a byte, one message at a time, and input that shows up late and is back-dated. */
export class SimulatedMidi implements MidiPort {
  readonly name = 'simulated';
  readonly byteS: number = DIN_BYTE_S;
  readonly descriptor = -1;
  /** When `read` will next have something. */
  readyS = Number.POSITIVE_INFINITY;

  private readonly chunk: MidiChunk = { bytes: new Uint8Array(CHUNK_BYTES), length: 0, monotonicS: 0 };
  private readonly incoming: { readonly bytes: ArrayLike<number>; readonly startS: number }[] = [];
  private next = 0;
  private wireFreeS = Number.NEGATIVE_INFINITY;
  private closed = false;

  constructor(
    private readonly clock: Clock,
    private readonly listener?: MidiListener,
  ) {}

  /** Plays bytes into the input jack, in time order. `startS` may be in the future. */
  receive(bytes: readonly number[], startS: number = this.clock.nowS()): void {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      this.incoming.push({ bytes: bytes.slice(at, at + CHUNK_BYTES), startS: startS + at * DIN_BYTE_S });
    }
    this.findReady();
  }

  read(): MidiChunk | null {
    this.checkOpen();
    if (this.next === this.incoming.length || this.clock.nowS() < this.readyS) return null;
    const { bytes, startS } = this.incoming[this.next++];
    if (2 * this.next >= this.incoming.length) {
      this.incoming.splice(0, this.next);
      this.next = 0;
    }
    this.findReady();
    this.chunk.bytes.set(bytes);
    this.chunk.length = bytes.length;
    this.chunk.monotonicS = startS;
    return this.chunk;
  }

  write(bytes: Uint8Array, length: number): boolean {
    this.checkOpen();
    const nowS = this.clock.nowS();
    const startS = Math.max(nowS, this.wireFreeS);
    if ((startS - nowS) / DIN_BYTE_S + length > BACKLOG_BYTES) return false;
    this.wireFreeS = startS + length * DIN_BYTE_S;
    this.listener?.(bytes, length, startS);
    return true;
  }

  close(): void {
    this.closed = true;
  }

  private checkOpen(): void {
    if (this.closed) throw closedError(this.name);
  }

  private findReady(): void {
    const first = this.incoming[this.next];
    this.readyS = first ? first.startS + first.bytes.length * DIN_BYTE_S + PL011_TIMEOUT_S : Number.POSITIVE_INFINITY;
  }
}
