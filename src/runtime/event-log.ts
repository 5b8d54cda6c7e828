import type { Clock } from '../drivers/clock/clock.js';
import type { LogEntry, LoggedEvent } from '../ui/box.js';

export const LOG_CAPACITY = 1000;
/** Each kind of entry, from each input, may come in a burst of this many, and after that at this pace. */
const BURST = 20;
const ENTRIES_PER_S = 1;
const MAX_KINDS = 200;

interface Allowance {
  left: number;
  atS: number;
  held: LogEntry | null;
  heldCount: number;
}

/** The bounded, rate-limited log behind the panel, the console and standard error. */
export class EventLog {
  private readonly entries: LoggedEvent[] = [];
  private readonly allowances = new Map<string, Allowance>();
  private readonly listeners: ((event: LoggedEvent) => void)[] = [];
  private lastId = 0;

  constructor(private readonly clock: Clock) {}

  /** An entry over its kind's limit is held back: `flush` shows the newest, and says how many it stands for. */
  add(entry: LogEntry, agoS = 0): void {
    const allowance = this.allowanceFor(entry);
    if (allowance.held || !this.spend(allowance)) {
      allowance.held = entry;
      allowance.heldCount++;
    } else this.append(entry, agoS);
  }

  flush(): void {
    for (const allowance of this.allowances.values()) {
      const { held, heldCount } = allowance;
      if (!held || !this.spend(allowance)) continue;
      allowance.held = null;
      allowance.heldCount = 0;
      const more = heldCount > 1 ? ` (and ${heldCount - 1} more like it)` : '';
      this.append({ ...held, message: held.message + more }, 0);
    }
  }

  after(id = 0): readonly LoggedEvent[] {
    return this.entries.slice(Math.max(0, this.entries.length - (this.lastId - id)));
  }

  /** Gives `listener` the entries so far, then each new one. */
  follow(listener: (event: LoggedEvent) => void): void {
    for (const event of this.entries) listener(event);
    this.listeners.push(listener);
  }

  private allowanceFor({ kind, input }: LogEntry): Allowance {
    const wanted = `${kind} ${input ?? ''}`;
    const key = this.allowances.has(wanted) || this.allowances.size < MAX_KINDS ? wanted : '';
    const allowance = this.allowances.get(key) ?? { left: BURST, atS: this.clock.nowS(), held: null, heldCount: 0 };
    this.allowances.set(key, allowance);
    return allowance;
  }

  private spend(allowance: Allowance): boolean {
    const nowS = this.clock.nowS();
    allowance.left = Math.min(BURST, allowance.left + (nowS - allowance.atS) * ENTRIES_PER_S);
    allowance.atS = nowS;
    if (allowance.left < 1) return false;
    allowance.left--;
    return true;
  }

  private append({ kind, severity, message, input = null, timecode = null }: LogEntry, agoS: number): void {
    const time = new Date(Date.now() - 1000 * agoS).toISOString();
    const event = { id: ++this.lastId, time, kind, severity, input, timecode, message };
    if (this.entries.push(event) > LOG_CAPACITY) this.entries.shift();
    for (const listener of this.listeners) listener(event);
  }
}
