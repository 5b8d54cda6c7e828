import { messageOf } from '../../engine/errors.js';
import { type I2cBus, Ssd1306 } from './ssd1306.js';

export interface OledRequest {
  readonly pages: Uint8Array;
  readonly brightness: number;
}

/** One comes when the display is set up, and one for each request. */
export interface OledReply {
  readonly problem: string | null;
}

function answer(work: () => void): void {
  let problem: string | null = null;
  try {
    work();
  } catch (error) {
    problem = messageOf(error).split('\n')[0];
  }
  if (process.connected) process.send?.({ problem } satisfies OledReply, () => {});
}

/** Makes this process the OLED's. When its parent lets go or dies, it darkens the display so that no stale time shows. */
export function serveOled(openBus: () => I2cBus): void {
  // A signal to the whole group is the parent's to act on.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  answer(() => {
    const chip = new Ssd1306(openBus());
    process.on('message', ({ pages, brightness }: OledRequest) => answer(() => chip.show(pages, brightness)));
    process.on('disconnect', () => answer(() => chip.turnOff()));
  });
}
