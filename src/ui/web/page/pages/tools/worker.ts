// Both ends of a piece of work that is done in a Web Worker.
import { messageOf } from '../../../../../engine/errors.js';

type News<Result> = { share: number } | { result: Result } | { error: string };

export interface Watch {
  /** Aborting it ends the work at once. */
  readonly signal: AbortSignal;
  onProgress(share: number): void;
}

/** `script` is one of the entry points in scripts/build/4-page.mjs. */
export function inWorker<Result>(script: string, job: unknown, { signal, onProgress }: Watch): Promise<Result> {
  signal.throwIfAborted();
  const worker = new Worker(script, { type: 'module' });
  return new Promise<Result>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.onerror = () => reject(new Error('this tool could not be fetched from the box; reload the page'));
    worker.onmessage = ({ data }: MessageEvent<News<Result>>) => {
      if ('share' in data) onProgress(data.share);
      else if ('result' in data) resolve(data.result);
      else reject(new Error(data.error));
    };
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}

/** For the worker's own script. */
export function serve<Job>(work: (job: Job, onProgress: Watch['onProgress']) => Promise<unknown>): void {
  let toldPercent = 0;
  function onProgress(share: number): void {
    if (Math.floor(100 * share) === toldPercent) return;
    toldPercent = Math.floor(100 * share);
    postMessage({ share });
  }
  addEventListener('message', ({ data }) =>
    work(data, onProgress).then(
      (result) => postMessage({ result }),
      (error) => postMessage({ error: messageOf(error) }),
    ),
  );
}
