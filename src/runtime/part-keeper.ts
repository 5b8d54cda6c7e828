import type { Clock } from '../drivers/clock/clock.js';
import { DeviceError } from '../drivers/device-error.js';
import { messageOf } from '../engine/errors.js';
import type { Settings } from '../engine/settings/schema.js';
import type { DeviceStatus } from '../ui/box.js';
import type { Part, PartContext } from './part.js';
import type { Reporter } from './shared/reporter.js';

export const RETRY_S = 1;

export interface PartHost {
  readonly simulated: boolean;
  readonly reporter: Reporter;
  readonly clock: Clock;
}

export function faultOf(role: string, error: unknown): DeviceStatus {
  return {
    role,
    name: error instanceof DeviceError ? error.device : role,
    state: 'missing',
    problem: messageOf(error),
  };
}

/** Keeps one part running while the settings want it, and starts it again after a failure. */
export class PartKeeper<Running> {
  running: Running | null = null;
  /** Set while the part is starting or stopping. It never rejects. */
  changing: Promise<void> | null = null;
  private settings: Settings | null = null;
  private isWanted = false;
  private isStale = false;
  private retryAtS = Infinity;
  private cleanUps: (() => unknown)[] = [];
  private lastReport: DeviceStatus | null = null;

  constructor(
    readonly part: Part,
    private readonly host: PartHost,
    private readonly start: (context: PartContext) => Running | Promise<Running>,
    private readonly onStarted: (running: Running) => void = () => {},
  ) {}

  /** Null stops it for good. */
  configure(settings: Settings | null): void {
    const isWanted = settings !== null && (this.part.wanted?.(settings, this.host.simulated) ?? true);
    const isChanged = this.part.restartOn?.some((key) => settings?.[key] !== this.settings?.[key]);
    this.settings = settings;
    if (isWanted === this.isWanted && !(isWanted && isChanged)) return;
    this.isWanted = isWanted;
    this.retryAtS = Infinity;
    if (!isWanted && this.lastReport) this.host.reporter.send({ type: 'retired', device: this.lastReport });
    this.renew();
  }

  fail(error: unknown): void {
    if (!this.isWanted) return;
    this.report(faultOf(this.part.name, error));
    this.retryAtS = this.host.clock.nowS() + RETRY_S;
    this.renew();
  }

  retryIfDue(): void {
    if (this.retryAtS === Infinity || this.host.clock.nowS() < this.retryAtS) return;
    this.retryAtS = Infinity;
    this.renew();
  }

  private renew(): void {
    this.running = null;
    this.isStale = true;
    this.changing ??= this.change();
  }

  private async change(): Promise<void> {
    while (this.isStale) {
      await this.cleanUp();
      this.isStale = false;
      if (this.settings && this.isWanted && this.retryAtS === Infinity) await this.startWith(this.settings);
    }
    this.changing = null;
  }

  private async cleanUp(): Promise<void> {
    const cleanUps = this.cleanUps;
    this.cleanUps = [];
    for (const cleanUp of cleanUps.reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        const message = `${this.part.name} did not stop cleanly: ${messageOf(error)}`;
        this.host.reporter.log({ kind: 'fault', severity: 'warning', message });
      }
    }
  }

  private async startWith(settings: Settings): Promise<void> {
    const before = this.lastReport;
    try {
      const running = await this.start(this.contextFor(settings));
      if (this.isStale) return;
      if (before && this.lastReport === before) this.report({ ...before, state: 'ok', problem: null });
      this.running = running;
      this.onStarted(running);
    } catch (error) {
      if (!this.isStale) this.fail(error);
    }
  }

  private contextFor(settings: Settings): PartContext {
    const { cleanUps } = this;
    const { simulated, reporter } = this.host;
    // A callback that outlives its start must not touch the next one.
    const isCurrent = (): boolean => cleanUps === this.cleanUps && !this.isStale;
    return {
      settings,
      simulated,
      onStop: (cleanUp) => void cleanUps.push(cleanUp),
      fail: (error) => void (isCurrent() && this.fail(error)),
      log: (entry) => reporter.log(entry),
      reportDevice: (device) => void (isCurrent() && this.report({ ...device, role: this.part.name })),
      counter: (name) => reporter.counter(name),
    };
  }

  private report(device: DeviceStatus): void {
    this.lastReport = device;
    this.host.reporter.device(device);
  }
}
