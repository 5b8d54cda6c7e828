// Files and pipes behind one interface, so that one parser reads both.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { InputError } from '../../engine/errors.js';
import { unreadable } from '../file-errors.js';
import type { ByteSource } from './bytes.js';

/** Up to `length` bytes from `position`. The caller bounds `length`. */
export async function readBytes(source: ByteSource, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, await source.read(bytes, position));
}

export class FileSource implements ByteSource {
  readonly name: string;
  readonly sizeBytes: number;
  private descriptor: number | null;

  constructor(path: string, name = JSON.stringify(path)) {
    this.name = name;
    try {
      this.descriptor = openSync(path, 'r');
      this.sizeBytes = fstatSync(this.descriptor).size;
    } catch (error) {
      throw unreadable(name, error);
    }
  }

  async read(into: Uint8Array, position: number): Promise<number> {
    let filled = 0;
    try {
      while (this.descriptor !== null && filled < into.length && position + filled < this.sizeBytes) {
        const count = readSync(this.descriptor, into, filled, into.length - filled, position + filled);
        if (count === 0) break;
        filled += count;
      }
    } catch (error) {
      throw unreadable(this.name, error);
    }
    return filled;
  }

  async close(): Promise<void> {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

/** A pipe keeps this much of its start, so that it can still go whole to ffmpeg once its header has been seen. */
const KEPT_START_BYTES = 1 << 20;

export class PipeSource implements ByteSource {
  readonly sizeBytes = null;
  private readonly pieces: AsyncIterator<Buffer>;
  private held: Buffer[] = [];
  private heldFrom = 0;
  private heldTo = 0;

  constructor(
    private readonly stream: Readable,
    readonly name: string,
  ) {
    this.pieces = stream[Symbol.asyncIterator]();
  }

  async read(into: Uint8Array, position: number): Promise<number> {
    if (position < this.heldFrom) throw new InputError(`${this.name} cannot be read twice; save it as a file first`);
    do this.release(position);
    while (this.heldTo < position + into.length && (await this.pull()));
    let filled = 0;
    let pieceFrom = this.heldFrom;
    for (const piece of this.held) {
      const offset = position + filled - pieceFrom;
      if (offset < piece.length && filled < into.length) filled += piece.copy(into, filled, offset);
      pieceFrom += piece.length;
    }
    return filled;
  }

  async close(): Promise<void> {
    this.stream.destroy();
  }

  private async pull(): Promise<boolean> {
    const { done, value } = await this.pieces.next().catch((error: unknown) => {
      throw unreadable(this.name, error);
    });
    if (done) return false;
    this.held.push(value);
    this.heldTo += value.length;
    return true;
  }

  private release(position: number): void {
    if (position < KEPT_START_BYTES) return;
    let count = 0;
    while (count < this.held.length && this.heldFrom + this.held[count].length <= position) {
      this.heldFrom += this.held[count++].length;
    }
    this.held = this.held.slice(count);
  }
}
