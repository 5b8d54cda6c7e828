// The PIN that this tab has been given. It is kept until the tab closes.
import { Observable } from './observable.js';

const KEY = 'timekeeper-pin';

/** A browser that blocks storage throws on the mere mention of it. */
function storage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}

export const pin: Observable<string> = new Observable(storage()?.getItem(KEY) ?? '');

pin.watch(() => storage()?.setItem(KEY, pin.value));
