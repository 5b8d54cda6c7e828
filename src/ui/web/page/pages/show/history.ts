// Every change that this editor makes, and the way back from it. The box refuses a step that would overwrite another editor's.
import { type ShowEdit, undoingOf } from '../../../../../engine/cues/edits.js';
import type { Show } from '../../../../../engine/cues/show.js';
import { Observable } from '../../box/observable.js';
import { attempt, request } from '../../box/request.js';
import { type HeldShow, refreshShow } from '../../box/show.js';

const MAX_STEPS = 200;
const CONFLICT = 409;

interface Step {
  /** Such as "delete cue 4". */
  readonly title: string;
  forward(): Promise<unknown>;
  back(): Promise<unknown>;
}

interface History {
  readonly done: readonly Step[];
  readonly undone: readonly Step[];
}

export const history: Observable<History> = new Observable<History>({ done: [], undone: [] });

let queue: Promise<unknown> = Promise.resolve();

/** Keys can be pressed faster than the box stores, so changes take turns. */
function inTurn(work: () => Promise<void>): Promise<void> {
  const finished = queue.then(work).finally(refreshShow);
  queue = finished.catch(() => {});
  return finished;
}

function take(step: Step): Promise<void> {
  return inTurn(async () => {
    await step.forward();
    history.set({ done: [...history.value.done, step].slice(-MAX_STEPS), undone: [] });
  });
}

/** Rejects with an ApiError. */
export function editShow({ rate }: Show, title: string, ...edits: ShowEdit[]): Promise<void> {
  const send = (edits: ShowEdit[]): Promise<unknown> => request('PATCH', '/api/show', { rate, edits });
  return take({ title, forward: () => send(edits), back: () => send(undoingOf(edits)) });
}

/** Rejects with an ApiError, as when the show is no longer the one that was `held`. */
export function replaceShow(held: HeldShow, title: string, show: Show): Promise<void> {
  let { revision } = held;
  const before = held.show;
  async function put(show: Show): Promise<void> {
    ({ revision } = await request<{ revision: string }>('PUT', '/api/show', { show, revision }));
  }
  return take({ title, forward: () => put(show), back: () => put(before) });
}

/** A step that another editor has overtaken is dropped, so that the ones before it can still be reached. */
function travel(from: keyof History, to: keyof History, go: (step: Step) => Promise<unknown>): Promise<boolean> {
  return attempt(
    inTurn(async () => {
      const step = history.value[from].at(-1);
      if (!step) return;
      const left = { ...history.value, [from]: history.value[from].slice(0, -1) };
      await go(step).catch((error) => {
        if (error.status === CONFLICT) history.set(left);
        throw error;
      });
      history.set({ ...left, [to]: [...left[to], step] });
    }),
  );
}

export const undo = (): Promise<boolean> => travel('done', 'undone', (step) => step.back());
export const redo = (): Promise<boolean> => travel('undone', 'done', (step) => step.forward());
