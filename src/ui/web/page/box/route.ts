import { Observable } from './observable.js';

const read = (): string => location.hash.replace(/^#\/?/, '');

/** What follows `#/` in the address, such as `settings/sync`. */
export const route: Observable<string> = new Observable(read());

addEventListener('hashchange', () => route.set(read()));
