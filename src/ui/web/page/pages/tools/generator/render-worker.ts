// Renders an LTC file into a Blob, which a browser can keep on disk.
import { type LtcOrder, planOrder } from '../../../../../../media/ltc-file/order.js';
import { renderLtcFile } from '../../../../../../media/ltc-file/render.js';
import { serve } from '../worker.js';

const PIECE_BYTES = 16 << 20;

/** Waits for the browser to take it in. One that it had no room for fails only when it is read. */
async function stored(parts: BlobPart[]): Promise<Blob> {
  const blob = new Blob(parts, { type: 'audio/wav' });
  await blob
    .slice(-1)
    .arrayBuffer()
    .catch(() => Promise.reject(new Error('this browser has no room for the file; make it smaller')));
  return blob;
}

serve(async (order: LtcOrder, onProgress) => {
  const { plan } = planOrder(order);
  const [pieces, blocks]: BlobPart[][] = [[], []];
  let [doneBytes, storedBytes] = [0, 0];
  for (const block of renderLtcFile(plan)) {
    blocks.push(block.slice());
    doneBytes += block.length;
    onProgress(doneBytes / plan.bytes);
    if (doneBytes - storedBytes < PIECE_BYTES) continue;
    pieces.push(await stored(blocks.splice(0)));
    storedBytes = doneBytes;
  }
  return stored([...pieces, ...blocks]);
});
