// The box's disk, or an image of it, as buildroot/board/timekeeper/genimage.cfg lays it out.
import { closeSync, constants, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { InputError } from '../engine/errors.js';
import { openUncached } from './uncached-reads.js';

export const SECTOR_BYTES = 512;
export const DISK_SIGNATURE = 0x544b5052;

export type Slot = 'a' | 'b';

export const SLOT_PARTITIONS = { a: { boot: 2, root: 5 }, b: { boot: 3, root: 6 } } as const;

export const otherSlot = (slot: Slot): Slot => (slot === 'a' ? 'b' : 'a');

/** A power cut keeps any of the sectors written since the last `sync`, each whole or not at all. */
export interface Disk {
  readonly path: string;
  /** Fewer bytes at the end of the file. */
  read(offset: number, length: number): Buffer;
  write(offset: number, bytes: Uint8Array): void;
  sync(): void;
  close(): void;
}

export interface Extent {
  readonly offset: number;
  readonly size: number;
}

/** A disk that is open for writing is read from the medium, so that reading back checks it. */
export function openDisk(path: string, access: 'read' | 'write'): Disk {
  const descriptor = openSync(path, access === 'write' ? constants.O_RDWR : constants.O_RDONLY);
  const uncached = access === 'write' ? openUncached(path) : null;
  return {
    path,
    read(offset, length): Buffer {
      if (uncached) return uncached.read(offset, length);
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    },
    write(offset, bytes): void {
      for (let done = 0; done < bytes.length; )
        done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
    },
    sync: () => fsyncSync(descriptor),
    close(): void {
      uncached?.close();
      closeSync(descriptor);
    },
  };
}

function entryOf(table: Buffer, index: number, base: number): Extent {
  const at = 446 + 16 * index;
  return {
    offset: base + table.readUInt32LE(at + 8) * SECTOR_BYTES,
    size: table.readUInt32LE(at + 12) * SECTOR_BYTES,
  };
}

/** Partitions 1 to 3 are primary, and those from 5 are chained inside the fourth. */
export function partitionOf(disk: Disk, number: number): Extent {
  const foreign = new InputError(`${disk.path} is not a TimeKeeper disk`);
  const tableAt = (offset: number): Buffer => {
    const table = disk.read(offset, SECTOR_BYTES);
    if (table.length < SECTOR_BYTES || table.readUInt16LE(510) !== 0xaa55) throw foreign;
    return table;
  };
  const master = tableAt(0);
  if (master.readUInt32LE(440) !== DISK_SIGNATURE) throw foreign;
  if (number < 5) return entryOf(master, number - 1, 0);
  const extended = entryOf(master, 3, 0).offset;
  let link = extended;
  for (let passed = 5; passed < number; passed++) link = entryOf(tableAt(link), 1, extended).offset;
  return entryOf(tableAt(link), 0, link);
}

const CHUNK_BYTES = 2 ** 20;

/** Reads an extent a piece at a time. */
export function* chunksOf(disk: Disk, { offset, size }: Extent): Generator<Buffer> {
  for (let done = 0; done < size; done += CHUNK_BYTES)
    yield disk.read(offset + done, Math.min(CHUNK_BYTES, size - done));
}
