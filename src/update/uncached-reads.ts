// Reads from the medium itself. An ordinary read of what was just written comes from memory, and proves nothing.
import { closeSync, constants, openSync, readSync } from 'node:fs';

/** O_DIRECT needs the place, the length and the memory to be multiples of the disk's block, which is at most this. */
const BLOCK_BYTES = 4096;
const WASM_PAGE_BYTES = 65_536;

/** Node's types leave it out. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): void };
};

interface Reader {
  read(offset: number, length: number): Buffer;
  close(): void;
}

/** Null on a file system that has no medium or cannot do it, such as tmpfs. */
export function openUncached(path: string): Reader | null {
  let descriptor: number;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_DIRECT);
  } catch {
    return null;
  }
  // The only memory in Node that is sure to start on a page.
  const memory = new WebAssembly.Memory({ initial: 0 });
  return {
    read(offset, length): Buffer {
      const skipped = offset % BLOCK_BYTES;
      const span = Math.ceil((skipped + length) / BLOCK_BYTES) * BLOCK_BYTES;
      memory.grow(Math.max(0, Math.ceil((span - memory.buffer.byteLength) / WASM_PAGE_BYTES)));
      const blocks = Buffer.from(memory.buffer, 0, span);
      const count = readSync(descriptor, blocks, 0, span, offset - skipped);
      return Buffer.from(blocks.subarray(skipped, Math.min(count, skipped + length)));
    },
    close: () => closeSync(descriptor),
  };
}
