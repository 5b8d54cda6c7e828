import { DIN_BYTE_S } from '../../engine/midi/mtc-messages.js';
import type { Clock } from '../clock/clock.js';
import type { DeviceError } from '../device-error.js';
import { readDescriptor, writeDescriptor } from '../system/descriptor.js';
import { errnoText, WOULD_BLOCK } from '../system/errno.js';
import { CHUNK_BYTES, closedError, goneError, type MidiChunk, type MidiPort, PL011_TIMEOUT_S } from './midi-port.js';
import type { SerialLineHandle } from './serial-line.js';

/** Half a PL011's FIFO. Fewer bytes wait for its timeout. */
const PL011_TRIGGER_BYTES = 16;

/** DIN MIDI on a serial line that the main thread opened. It works in any thread. */
export class DinMidiPort implements MidiPort {
  readonly name: string;
  readonly byteS = DIN_BYTE_S;
  readonly descriptor: number;
  private readonly isPl011: boolean;
  private readonly chunk: MidiChunk = { bytes: new Uint8Array(CHUNK_BYTES), length: 0, monotonicS: -Infinity };
  /** The end of a message of which a full port took only the start. */
  private unsent: Uint8Array | null = null;
  private isClosed = false;

  constructor(
    line: SerialLineHandle,
    private readonly clock: Clock,
  ) {
    this.name = line.path;
    this.descriptor = line.descriptor;
    this.isPl011 = line.isPl011;
  }

  read(): MidiChunk | null {
    this.finishMessage();
    const { chunk } = this;
    const length = readDescriptor(this.descriptor, chunk.bytes);
    if (length === WOULD_BLOCK) return null;
    if (length <= 0) throw this.gone(length);
    const idleS = this.isPl011 && length < PL011_TRIGGER_BYTES ? PL011_TIMEOUT_S : 0;
    chunk.length = length;
    // A pseudo-terminal can deliver faster than a wire, and time must not run backwards.
    chunk.monotonicS = Math.max(chunk.monotonicS, this.clock.nowS() - idleS - length * DIN_BYTE_S);
    return chunk;
  }

  write(bytes: Uint8Array, length: number): boolean {
    if (!this.finishMessage()) return false;
    const sent = this.send(bytes, length);
    if (sent > 0 && sent < length) this.unsent = Uint8Array.from(bytes.subarray(sent, length));
    return sent > 0;
  }

  /** The descriptor stays open: it belongs to the `SerialLine`. */
  close(): void {
    this.isClosed = true;
  }

  /** Returns whether the line is between messages. */
  private finishMessage(): boolean {
    if (this.isClosed) throw closedError(this.name);
    if (!this.unsent) return true;
    const sent = this.send(this.unsent, this.unsent.length);
    if (sent > 0) this.unsent = sent < this.unsent.length ? this.unsent.subarray(sent) : null;
    return !this.unsent;
  }

  private send(bytes: Uint8Array, length: number): number {
    const sent = writeDescriptor(this.descriptor, bytes, length);
    if (sent === WOULD_BLOCK) return 0;
    if (sent < 0) throw this.gone(sent);
    return sent;
  }

  private gone(result: number): DeviceError {
    return goneError(this.name, result === 0 ? 'it hung up' : errnoText(result));
  }
}
