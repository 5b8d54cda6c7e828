import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';

/** What a call on a non-blocking descriptor returns when it would have to wait. */
export const WOULD_BLOCK = -constants.errno.EAGAIN;

/** The name, such as `ENOENT`, of a call's negative result. */
export function errnoName(result: number): string {
  return Object.entries(constants.errno).find(([, errno]) => errno === -result)?.[0] ?? `error ${-result}`;
}

/** The same in words. */
export function errnoText(result: number): string {
  return getSystemErrorMap().get(result)?.[1] ?? errnoName(result);
}

/** What Node threw, as such a result. */
export function resultOf(error: unknown): number {
  const code = (error as NodeJS.ErrnoException).code as keyof typeof constants.errno;
  return -(constants.errno[code] ?? constants.errno.EIO);
}
