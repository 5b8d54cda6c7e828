// The process that writes one LTC file for the console. If it is cancelled or the box dies, it leaves nothing.
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../engine/errors.js';
import { AtomicFile, discardOnInterrupt } from '../../../media/atomic-file.js';
import { type LtcOrder, planOrder } from '../../../media/ltc-file/order.js';
import { renderLtcFile } from '../../../media/ltc-file/render.js';
import type { LtcFileJob } from '../messages.js';
import { checkRoom, roomIn } from './shelf.js';

/** Its progress, and at last how it ended. */
export type WriterNews = Partial<Pick<LtcFileJob, 'writtenBytes' | 'state' | 'error'>>;

/** No more than this waits for the disk, so a setting that is stored meanwhile is not held up. */
const STRETCH_BYTES = 4 << 20;
/** Leaves the disk idle between stretches, and bounds the rate of news. */
const REST_MS = 25;

let cancelled = false;

function tell(news: WriterNews): Promise<unknown> {
  return new Promise((resolve) => process.send?.(news, undefined, undefined, resolve));
}

async function write(path: string, order: LtcOrder): Promise<WriterNews> {
  const { plan } = planOrder(order);
  const file = new AtomicFile(path);
  let [writtenBytes, flushedBytes] = [0, 0];
  for (const block of renderLtcFile(plan)) {
    file.write(block);
    writtenBytes += block.length;
    if (writtenBytes - flushedBytes < STRETCH_BYTES) continue;
    file.flush();
    flushedBytes = writtenBytes;
    checkRoom(plan.bytes - writtenBytes, await roomIn(dirname(path)));
    await tell({ writtenBytes });
    await sleep(REST_MS);
    if (cancelled) return { state: 'cancelled' };
  }
  file.flush();
  file.finish();
  return { state: 'done', writtenBytes };
}

discardOnInterrupt();
process.on('disconnect', () => process.exit());
process.on('message', () => {
  cancelled = true;
});
if (!process.connected) process.exit();
const failed = (error: unknown): WriterNews => ({ state: 'failed', error: messageOf(error) });
await tell(await write(process.argv[2], JSON.parse(process.argv[3])).catch(failed));
// Exiting discards a file that was not finished.
process.exit();
