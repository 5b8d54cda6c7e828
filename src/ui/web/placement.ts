// Keeps the console at `web.host` and `web.port`, or as near to them as it can be, and says when that is elsewhere.
import { messageOf } from '../../engine/errors.js';
import type { Endpoint } from '../../engine/network/address.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { ConsoleBox } from './api.js';
import { type Listener, LOOPBACK } from './listener.js';

/** An address may come late, from DHCP. */
const RETRY_MS = 5000;

export function placeOf(settings: Settings): Endpoint {
  return { host: settings['web.host'], port: settings['web.port'] };
}

export class Placement {
  private problem: string | null = null;
  private moving: Promise<void> = Promise.resolve();
  private retry: NodeJS.Timeout | undefined;
  private stopFollowing: (() => void) | undefined;

  constructor(
    private readonly box: ConsoleBox,
    private readonly listener: Listener,
    private readonly onMoved: () => void,
  ) {}

  /** Throws if a place that the command line gave cannot be had. A stored one must not keep the box from starting. */
  async start(): Promise<void> {
    const { settings } = this.box;
    await this.listener.moveTo(placeOf(settings.current)).catch((error) => {
      if (settings.unstoredKeys().includes(error.key)) throw new Error(messageOf(error));
    });
    this.stopFollowing = settings.onChange(() => this.follow());
    await this.follow();
  }

  async stop(): Promise<void> {
    this.stopFollowing?.();
    await this.moving;
    clearTimeout(this.retry);
    this.listener.close();
  }

  private follow(): Promise<void> {
    this.moving = this.moving.then(() => this.settle());
    return this.moving;
  }

  private async settle(): Promise<void> {
    clearTimeout(this.retry);
    const wanted = placeOf(this.box.settings.current);
    try {
      const before = this.listener.place;
      await this.listener.moveTo(wanted);
      if (this.listener.place !== before) this.onMoved();
      this.report(null);
    } catch (error) {
      for (const place of [
        { ...wanted, port: 0 },
        { ...wanted, host: LOOPBACK },
        { host: LOOPBACK, port: 0 },
      ]) {
        if (!this.listener.place) await this.listener.moveTo(place).catch(() => undefined);
      }
      this.report(`${messageOf(error)}; the console is at ${this.listener.url} instead`);
      // A busy port is not tried again, since the console would move from under whoever is using it.
      if (this.listener.place?.host !== wanted.host) this.retry = setTimeout(() => this.follow(), RETRY_MS).unref();
    }
  }

  private report(problem: string | null): void {
    if (problem && problem !== this.problem) this.box.log({ kind: 'web', severity: 'warning', message: problem });
    this.problem = problem;
    this.box.reportDevice({ role: 'web', name: this.listener.url, state: 'ok', problem });
  }
}
