// Calls to the API. One that needs the PIN asks for it, and is then made again.
import { messageOf } from '../../../../engine/errors.js';
import { askForPin } from '../components/dialogs.js';
import { toast } from '../components/toasts.js';
import { pin } from './pin.js';

const TIMEOUT_MS = 15_000;

export class ApiError extends Error {
  constructor(
    message: string,
    /** 0 if the box did not answer. */
    readonly status: number,
    /** The setting at fault. */
    readonly key?: string,
  ) {
    super(message);
  }
}

async function call<Result>(method: string, path: string, body: unknown, offered: string): Promise<Result> {
  const isFile = body instanceof Blob;
  const response = await fetch(`.${path}`, {
    method,
    headers: {
      'content-type': isFile ? 'application/octet-stream' : 'application/json',
      ...(offered && { authorization: `Bearer ${offered}` }),
    },
    body: isFile ? body : JSON.stringify(body),
    signal: isFile ? null : AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => Promise.reject(new ApiError('The box did not answer.', 0)));
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  throw new ApiError(answer.error ?? response.statusText, response.status, answer.key);
}

let unlocking: Promise<boolean> | undefined;

/** Asks for the PIN until it is right, or the operator gives up. */
export function unlock(): Promise<boolean> {
  unlocking ??= askForPin(async (offered) => {
    if (!/^[!-~]+$/.test(offered)) throw new Error('the PIN is wrong');
    await call('GET', '/api/pin', undefined, offered);
    pin.set(offered);
  }).finally(() => {
    unlocking = undefined;
  });
  return unlocking;
}

/** Sends `body` as JSON, or as it is if it is a file, and resolves with the JSON answer. Rejects with an ApiError. */
export async function request<Result = unknown>(method: string, path: string, body?: unknown): Promise<Result> {
  try {
    return await call<Result>(method, path, body, pin.value);
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== 401) throw error;
    pin.set('');
    if (!(await unlock())) throw new ApiError('Nothing was changed, as that needs the PIN.', 401);
    return call<Result>(method, path, body, pin.value);
  }
}

/** For a button's work: shows what went wrong, or `done`, and resolves with whether it succeeded. */
export async function attempt(work: Promise<unknown>, done?: string): Promise<boolean> {
  try {
    await work;
    if (done) toast(done);
    return true;
  } catch (error) {
    toast(messageOf(error), 'bad');
    return false;
  }
}
