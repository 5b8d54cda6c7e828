import { expect, onTestFinished, test, vi } from 'vitest';
import type { Controls } from '../../src/drivers/buttons/controls.js';
import { BUTTONS } from '../../src/drivers/pins.js';

/** A hand on the panel. Between the steps of a movement it calls `poll`. */
export interface Hand {
  setButton(name: string, down: boolean, poll: () => void): void;
  turn(clicks: number, poll: () => void): void;
}

export function listenTo(controls: Controls) {
  const heard = [];
  const listener = { setButton: (name, down) => heard.push([name, down]), turn: (clicks) => heard.push(clicks) };
  let nowMs = 0;
  const poll = () => {
    nowMs += controls.pollMs;
    controls.poll(nowMs, listener);
  };
  const hears = (expected) =>
    vi.waitFor(
      () => {
        for (let i = 0; i < 30; i++) poll();
        expect(heard).toEqual(expected);
      },
      { timeout: 20_000, interval: 5 },
    );
  onTestFinished(() => controls.close());
  return { heard, poll, hears };
}

export function controlsContract(open: () => Promise<{ controls: Controls; hand: Hand }>) {
  test('reports each button going down and up once, and nothing at rest', async () => {
    const { controls, hand } = await open();
    const { poll, hears } = listenTo(controls);
    const expected = [];
    await hears(expected);
    for (const down of [true, false]) {
      for (const name of Object.keys(BUTTONS)) {
        hand.setButton(name, down, poll);
        expected.push([name, down]);
        await hears(expected);
      }
    }
  });

  test('reports a click for each detent, clockwise above zero', async () => {
    const { controls, hand } = await open();
    const { poll, hears } = listenTo(controls);
    const clicks = [1, 1, -1, 1, -1, -1];
    for (const click of clicks) hand.turn(click, poll);
    await hears(clicks);
  });
}
