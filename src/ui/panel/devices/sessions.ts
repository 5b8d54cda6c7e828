import type { ControlListener, Controls } from '../../../drivers/buttons/controls.js';
import type { Display } from '../../../drivers/display/display.js';
import type { OutputLine } from '../../../drivers/gpio/output-line.js';
import { LEDS, type LedName } from '../../../drivers/pins.js';
import { parseLedPins } from '../../../engine/settings/groups/panel.js';
import type { Box, BoxStatus } from '../../box.js';
import { Painter } from '../draw/painter.js';
import { Gestures } from '../gestures.js';
import { ledsOf } from '../leds.js';
import type { Panel } from '../panel.js';
import type { Session } from './device-loop.js';
import type { PanelDrivers } from './drivers.js';

/** A little over 30, so that 30 fps from a fast source still shows every frame. */
const MAX_REFRESH_HZ = 30.5;
/** Short enough for the menu to keep up with the encoder. */
const IDLE_REFRESH_MS = 50;
const LED_REFRESH_MS = 100;
/** Node's timers can fire up to a millisecond early. */
const TIMER_SLACK_MS = 1;

/** Until just after the next frame starts on the wire. Above 30 fps, the next of every second or third. */
function untilNextFrameMs({ frame, framesPerSecond }: BoxStatus): number {
  if (frame === null || framesPerSecond === 0) return IDLE_REFRESH_MS;
  const speed = Math.abs(framesPerSecond);
  const stride = Math.ceil(speed / MAX_REFRESH_HZ);
  const framesLeft = framesPerSecond > 0 ? stride - (frame % stride) : frame % stride;
  return Math.min(IDLE_REFRESH_MS, Math.ceil((1000 * framesLeft) / speed) + TIMER_SLACK_MS);
}

export function displaySession(box: Box, panel: Panel, display: Display): Session {
  const painter = new Painter();
  let shown = '';
  return {
    name: display.name,
    async step(): Promise<number> {
      const dueMs = performance.now() + untilNextFrameMs(box.status());
      const picture = painter.paint(panel.scene(false), display.kind);
      const brightness = panel.brightness();
      const wanted = `${picture.revision} ${brightness}`;
      if (wanted !== shown) await display.show(picture, brightness);
      shown = wanted;
      return Math.max(0, Math.ceil(dueMs - performance.now()));
    },
    close: () => display.close(),
  };
}

export function controlsSession(panel: Panel, controls: Controls): Session {
  const gestures = new Gestures((name, gesture) => panel.act(name, gesture));
  const listener: ControlListener = {
    setButton: (name, down) => gestures.setButton(name, down),
    turn: (clicks) => panel.turn(clicks),
  };
  return {
    name: controls.name,
    step(): number {
      controls.poll(performance.now(), listener);
      return controls.pollMs;
    },
    close(): void {
      gestures.reset();
      controls.close();
    },
  };
}

export function ledsSession(box: Box, ledPins: string, openLed: PanelDrivers['openLed']): Session {
  const pins = parseLedPins(ledPins);
  const lines = new Map<LedName, OutputLine>();
  return {
    name: pins ? `GPIO ${ledPins} through rpio` : "The kernel's LED class",
    step(): number {
      const lit = ledsOf(box.status(), box.settings.current);
      (Object.keys(LEDS) as LedName[]).forEach((name, i) => {
        const line = lines.get(name) ?? openLed(name, pins?.[i]);
        lines.set(name, line);
        line.set(lit[name]);
      });
      return LED_REFRESH_MS;
    },
    close(): void {
      for (const line of lines.values()) line.close();
    },
  };
}
