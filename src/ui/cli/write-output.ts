import { once } from 'node:events';

/** Writes to standard output, and waits if its reader is behind. The caller may reuse `content` afterwards. */
export async function writeOutput(content: Uint8Array | string): Promise<void> {
  if (!process.stdout.write(typeof content === 'string' ? content : Buffer.from(content)))
    await once(process.stdout, 'drain');
}
