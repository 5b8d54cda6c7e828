// Turns a button's downs and ups into presses, holds and repeats.
import type { ButtonName } from '../../drivers/pins.js';

export type Gesture = 'press' | 'hold' | 'repeat';

const HOLD_MS = 700;
const FIRST_REPEAT_MS = 450;
const REPEAT_MS = 110;
/** A jammed button, or a console that vanished in mid-press, must not scroll for ever. */
const MAX_REPEATS = 150;

/** These mean something else when held, so their press counts on release. The others act as they go down. */
const HOLDABLE: readonly ButtonName[] = ['back', 'select'];
const REPEATING: ButtonName = 'view';

export class Gestures {
  private readonly down = new Set<ButtonName>();
  private readonly timers = new Map<ButtonName, NodeJS.Timeout>();

  constructor(private readonly act: (name: ButtonName, gesture: Gesture) => void) {}

  setButton(name: ButtonName, down: boolean): void {
    if (down === this.down.has(name)) return;
    if (down) this.push(name);
    else this.release(name);
  }

  /** Forgets whatever is held, without acting on it. */
  reset(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    this.timers.clear();
    this.down.clear();
  }

  private push(name: ButtonName): void {
    this.down.add(name);
    if (HOLDABLE.includes(name)) this.after(name, HOLD_MS, () => this.act(name, 'hold'));
    else this.act(name, 'press');
    if (name === REPEATING) this.repeat(name, 0);
  }

  private release(name: ButtonName): void {
    this.down.delete(name);
    clearTimeout(this.timers.get(name));
    if (this.timers.delete(name) && HOLDABLE.includes(name)) this.act(name, 'press');
  }

  private repeat(name: ButtonName, count: number): void {
    this.after(name, count === 0 ? FIRST_REPEAT_MS : REPEAT_MS, () => {
      this.act(name, 'repeat');
      if (count + 1 < MAX_REPEATS) this.repeat(name, count + 1);
    });
  }

  private after(name: ButtonName, delayMs: number, work: () => void): void {
    const timer = setTimeout(() => {
      this.timers.delete(name);
      work();
    }, delayMs);
    this.timers.set(name, timer.unref());
  }
}
