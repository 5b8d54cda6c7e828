// The OLED, driven from a process of its own. Its packages wait for the bus, and a thread that is stuck in the kernel
// can be neither ended nor replaced, since they load only once in a process.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { DeviceError } from '../device-error.js';
import { OLED, PANEL_I2C } from '../pins.js';
import type { Display, Picture } from './display.js';
import type { OledReply, OledRequest } from './oled-server.js';
import { packPages } from './ssd1306.js';

const START_TIMEOUT_MS = 20_000;
const STUCK_AFTER_MS = 2000;

function oledError(path: string, reason: string): DeviceError {
  return new DeviceError(
    `OLED at 0x${OLED.address.toString(16)} on ${path}`,
    reason,
    'Check its cable and that I2C is on, or set panel.display to tft or off.',
  );
}

class OledProcess implements Display {
  readonly kind = 'oled';
  readonly name: string;
  private problem: string | null = null;
  private settle = (): void => {};

  constructor(
    private readonly child: ChildProcess,
    private readonly path: string,
  ) {
    this.name = `SSD1306 on ${path}`;
    child.on('message', ({ problem }: OledReply) => this.hear(problem));
    child.on('error', (error) => this.hear(error.message));
    child.on('close', () => this.hear('its process ended'));
  }

  show(picture: Picture, brightness: number): Promise<void> {
    if (this.problem === null) this.child.send({ pages: packPages(picture), brightness } satisfies OledRequest);
    return this.reply(STUCK_AFTER_MS);
  }

  async reply(timeoutMs: number): Promise<void> {
    if (this.problem === null) {
      // After a stall of this thread the reply may be waiting unread, so the verdict is put off by a turn of the loop.
      let verdict: NodeJS.Immediate | undefined;
      const timer = setTimeout(() => {
        verdict = setImmediate(() => this.hear('the bus is stuck'));
      }, timeoutMs);
      await new Promise<void>((resolve) => {
        this.settle = resolve;
      });
      clearTimeout(timer);
      clearImmediate(verdict);
    }
    if (this.problem !== null) throw oledError(this.path, this.problem);
  }

  async close(): Promise<void> {
    const { child } = this;
    if (child.connected) child.disconnect();
    if (this.problem === null)
      await once(child, 'exit', { signal: AbortSignal.timeout(STUCK_AFTER_MS) }).catch(() => {});
    child.kill('SIGKILL');
    child.unref();
  }

  private hear(problem: string | null): void {
    this.problem ??= problem;
    this.settle();
  }
}

/** `program` calls `serveOled`; `path` names its bus in errors. */
export async function startOledProcess(program: URL, args: readonly string[], path: string): Promise<Display> {
  const child = fork(program, args, {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: ['--max-semi-space-size=1'],
  });
  const display = new OledProcess(child, path);
  try {
    await display.reply(START_TIMEOUT_MS);
  } catch (error) {
    await display.close();
    throw error;
  }
  return display;
}

export async function openOled(bus: number = PANEL_I2C.bus): Promise<Display> {
  const path = `/dev/i2c-${bus}`;
  if (!existsSync(path)) throw oledError(path, 'there is no such bus');
  return startOledProcess(new URL('./oled-process.js', import.meta.url), [String(bus)], path);
}
