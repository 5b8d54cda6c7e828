// Makes an LTC file in the browser and saves it. It carries on while another page of the console is open.
import { messageOf } from '../../../../../../engine/errors.js';
import type { LtcOrder } from '../../../../../../media/ltc-file/order.js';
import { Observable } from '../../../box/observable.js';
import { toast } from '../../../components/toasts.js';
import { inWorker } from '../worker.js';

/** What a browser can be trusted to hold. */
export const MAX_DOWNLOAD_BYTES = 4.2e9;

interface Download {
  readonly name: string;
  readonly share: number;
  cancel(): void;
}

export const download: Observable<Download | null> = new Observable<Download | null>(null);

/** It is kept until the next file is made, since the browser may still be asking where to save it. */
let lastAddress = '';

export async function startDownload(order: LtcOrder, name: string): Promise<void> {
  if (download.value) return;
  const stopper = new AbortController();
  const { signal } = stopper;
  const onProgress = (share: number): void => download.set({ name, share, cancel: () => stopper.abort() });
  onProgress(0);
  URL.revokeObjectURL(lastAddress);
  try {
    lastAddress = URL.createObjectURL(await inWorker<Blob>('render-worker.js', order, { signal, onProgress }));
    Object.assign(document.createElement('a'), { href: lastAddress, download: name }).click();
    toast(`Made ${name}`);
  } catch (error) {
    toast(signal.aborted ? `Cancelled ${name}` : messageOf(error), signal.aborted ? 'plain' : 'bad');
  } finally {
    download.set(null);
  }
}
