import { destination, pino } from 'pino';
import type { LoggedEvent } from '../ui/box.js';

const LEVELS = { info: 'info', warning: 'warn', error: 'error' } as const;
/** What may wait for a reader that has stopped reading. Past that, lines are dropped. */
const MAX_WAITING_BYTES = 256 * 1024;

/** Writes each event to standard error as one line of JSON. */
export function structuredLog(): (event: LoggedEvent) => void {
  const stream = destination({ dest: 2, sync: false, maxLength: MAX_WAITING_BYTES });
  // A full disk under the log must not stop the box.
  stream.on('error', () => {});
  const logger = pino({ base: null, timestamp: false, formatters: { level: (level) => ({ level }) } }, stream);
  return ({ severity, time, kind, input, timecode, message }) =>
    logger[LEVELS[severity]]({ time, kind, input: input ?? undefined, timecode: timecode ?? undefined }, message);
}
