// The page's copy of the show. It is fetched whenever the status names another revision.
import { useEffect } from 'preact/hooks';
import { type CompiledShow, compileShow } from '../../../../engine/cues/compile.js';
import { emptyShow, type Show } from '../../../../engine/cues/show.js';
import { parseRate } from '../../../../engine/timecode/rate.js';
import { NO_REVISION, type ShowStatus } from '../../../show-keeper.js';
import { status } from './live.js';
import { Observable, useValue } from './observable.js';
import { request } from './request.js';

const RETRY_MS = 1000;

export interface HeldShow {
  readonly revision: string;
  /** On a box without a show, an empty one. */
  readonly show: Show;
  /** For the output's rate. */
  readonly compiled: CompiledShow;
}

export const heldShow: Observable<HeldShow | undefined> = new Observable<HeldShow | undefined>(undefined);
/** Unlike the whole status, it changes only when it has something new to say. */
export const showStatus: Observable<ShowStatus | undefined> = new Observable<ShowStatus | undefined>(undefined);

let fetching: Promise<void> = Promise.resolve();
let waitingCount = 0;

function hold(revision: string, stored: Show | null): void {
  const rate = parseRate(status.value?.rate ?? stored?.rate ?? '25');
  const show = stored ?? emptyShow(rate);
  heldShow.set({ revision, show, compiled: compileShow(show, rate) });
}

async function fetchShow(): Promise<void> {
  try {
    const { revision, show } = await request<{ revision: string; show: Show | null }>('GET', '/api/show');
    if (revision !== heldShow.value?.revision) hold(revision, show);
  } catch {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  waitingCount--;
}

/** Resolves once the copy is as new as the box's was at the call, or the box has not answered. */
export function refreshShow(): Promise<void> {
  waitingCount++;
  fetching = fetching.then(fetchShow);
  return fetching;
}

function followStatus(): void {
  const [latest, held] = [status.value?.services?.show as ShowStatus | undefined, heldShow.value];
  if (JSON.stringify(latest) !== JSON.stringify(showStatus.value)) showStatus.set(latest);
  if (latest && latest.revision !== held?.revision && waitingCount === 0) void refreshShow();
  const rate = status.value?.rate;
  if (held && rate && rate !== held.compiled.rate.name)
    hold(held.revision, held.revision === NO_REVISION ? null : held.show);
}

/** For a page's top component. Undefined until the show has come. */
export function useShow(): HeldShow | undefined {
  useEffect(() => {
    followStatus();
    return status.watch(followStatus);
  }, []);
  return useValue(heldShow);
}
