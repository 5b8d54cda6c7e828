import { messageOf } from '../../../engine/errors.js';
import type { Box, DeviceStatus } from '../../box.js';

const FIRST_RETRY_MS = 2000;
const LAST_RETRY_MS = 30_000;

/** An open device, and the work that it needs. */
export interface Session {
  readonly name: string;
  /** Returns how many milliseconds may pass before the next step. */
  step(): number | Promise<number>;
  close(): void | Promise<void>;
}

/** Steps one device until it is stopped. A failure is reported, and the device is opened again after a while. */
export class DeviceLoop {
  private stopped = false;
  private wake = (): void => {};
  private problem: string | null = null;
  private retryMs = FIRST_RETRY_MS;
  private readonly ended: Promise<void>;

  /** It waits for `before`, so that the device's last user has let go of it. */
  constructor(
    private readonly box: Box,
    private readonly role: string,
    private readonly open: () => Session | Promise<Session>,
    before: Promise<void>,
  ) {
    this.ended = before.then(() => this.run());
  }

  stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    return this.ended;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      try {
        await this.use(await this.open());
      } catch (error) {
        const problem = messageOf(error);
        if (problem !== this.problem) this.report({ name: this.role, state: 'missing', problem });
        this.problem = problem;
        await this.pause(this.retryMs);
        this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
      }
    }
  }

  private async use(session: Session): Promise<void> {
    try {
      let delayMs = await session.step();
      this.problem = null;
      this.retryMs = FIRST_RETRY_MS;
      this.report({ name: session.name, state: 'ok', problem: null });
      while (!this.stopped) {
        await this.pause(delayMs);
        if (!this.stopped) delayMs = await session.step();
      }
    } finally {
      await session.close();
    }
  }

  /** Once it is stopped, the role is another's to report on. */
  private report(device: Omit<DeviceStatus, 'role'>): void {
    if (!this.stopped) this.box.reportDevice({ role: this.role, ...device });
  }

  private pause(delayMs: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, delayMs);
      this.wake = () => resolve(clearTimeout(timer));
      if (this.stopped) this.wake();
    });
  }
}
