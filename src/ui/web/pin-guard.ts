// Who may change things, and how fast anyone may guess.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { SettingsService } from '../box.js';
import { HttpError } from './api.js';

export interface Caller {
  readonly address: string;
  /** On this machine, and not a proxy that speaks for someone else. */
  readonly local: boolean;
}

const MAX_REMEMBERED_ADDRESSES = 1000;

/** Allows `burst` wrong guesses, and one more every `everyMs`. */
class Allowance {
  private clearAtMs = 0;

  constructor(
    private readonly burst: number,
    private readonly everyMs: number,
  ) {}

  waitMs(nowMs: number): number {
    return this.clearAtMs - nowMs - (this.burst - 1) * this.everyMs;
  }

  spend(nowMs: number): void {
    this.clearAtMs = Math.max(this.clearAtMs, nowMs) + this.everyMs;
  }
}

export function callerOf({ socket, headers }: IncomingMessage): Caller {
  const address = (socket.remoteAddress ?? '').replace(/^::ffff:/, '');
  const proxied = 'forwarded' in headers || 'x-forwarded-for' in headers || 'x-real-ip' in headers;
  return { address, local: !proxied && (address === '::1' || address.startsWith('127.')) };
}

export function bearerOf({ headers }: IncomingMessage): string | undefined {
  return /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

function isSame(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

function unauthorised(message: string): HttpError {
  return new HttpError(401, message, { 'www-authenticate': 'Bearer' });
}

export class PinGuard {
  private readonly addresses = new Map<string, { allowance: Allowance; proven: boolean }>();
  /** Shared by every address that has never given the PIN, so that changing address gains little. */
  private readonly strangers = new Allowance(50, 10_000);

  constructor(
    private readonly settings: Pick<SettingsService, 'current' | 'pin'>,
    private readonly nowMs: () => number = () => performance.now(),
  ) {}

  isNeededBy(caller: Caller): boolean {
    return !caller.local || this.settings.current['web.pin'] !== '';
  }

  /** Throws a 401 for a missing or wrong PIN, and a 429, even for the right one, after too many guesses. */
  check(caller: Caller, offered: string | undefined): void {
    if (!this.isNeededBy(caller)) return;
    if (!offered) throw unauthorised("this needs the box's PIN, sent as Authorization: Bearer PIN");
    const [record, nowMs] = [this.recordOf(caller.address), this.nowMs()];
    const allowances = record.proven || caller.local ? [record.allowance] : [record.allowance, this.strangers];
    const waitS = Math.ceil(Math.max(...allowances.map((allowance) => allowance.waitMs(nowMs))) / 1000);
    if (waitS > 0)
      throw new HttpError(429, `too many wrong PINs; try again in ${waitS} s`, { 'retry-after': String(waitS) });
    if (isSame(offered, this.settings.pin)) {
      record.proven = true;
      return;
    }
    for (const allowance of allowances) allowance.spend(nowMs);
    throw unauthorised('the PIN is wrong');
  }

  /** Only for a PIN that has passed `check`, since this counts no guesses. */
  stillHolds(provenPin: string | undefined): boolean {
    return provenPin === this.settings.pin;
  }

  private recordOf(address: string): { allowance: Allowance; proven: boolean } {
    const record = this.addresses.get(address) ?? { allowance: new Allowance(10, 30_000), proven: false };
    if (!this.addresses.has(address) && this.addresses.size >= MAX_REMEMBERED_ADDRESSES) {
      const known = [...this.addresses];
      this.addresses.delete((known.find(([, { proven }]) => !proven) ?? known[0])[0]);
    }
    this.addresses.set(address, record);
    return record;
  }
}
