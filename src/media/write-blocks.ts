import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { AtomicFile, type OutputOptions } from './atomic-file.js';
import { formatBytes } from './byte-size.js';

export interface FileContent {
  bytes: number;
  blocks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

const YIELD_EVERY_BYTES = 4 << 20;

/** Fails at once, rather than when the disk is full. */
export function checkFreeSpace(folder: string, bytes: number): void {
  const { bavail, bsize, blocks } = statfsSync(folder);
  // Some network and virtual file systems report no size at all.
  if (blocks > 0 && bavail * bsize < bytes) {
    throw new Error(`${formatBytes(bytes)} are needed, and ${folder} has only ${formatBytes(bavail * bsize)} free`);
  }
}

/** Writes blocks to a file that takes its name only when it is whole. Signals are served meanwhile. */
export async function writeBlocks(
  path: string,
  content: FileContent,
  options: OutputOptions & { onProgress?: (bytes: number) => void },
): Promise<void> {
  const file = new AtomicFile(path, options);
  try {
    if (file.seekable) checkFreeSpace(dirname(path), content.bytes);
    let [written, yieldAt] = [0, 0];
    for await (const block of content.blocks) {
      file.write(block);
      written += block.length;
      if (written < yieldAt) continue;
      yieldAt = written + YIELD_EVERY_BYTES;
      options.onProgress?.(written);
      await yieldToEvents();
    }
    file.finish();
  } finally {
    file.discard();
  }
}
