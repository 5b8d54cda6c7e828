import type { Box } from '../box.js';
import type { PanelView } from '../panel-view.js';
import { describeScene } from './describe.js';
import { Painter } from './draw/painter.js';
import { ledsOf } from './leds.js';
import type { Scene } from './page.js';
import { SCREENS } from './screens/all.js';
import type { PanelSources } from './screens/screen.js';
import { NO_TIMECODE, stateBadge } from './screens/wording.js';

export interface PanelOptions extends PanelSources {
  readonly simulated: boolean;
}

export interface RunningPanel {
  /** For those who may change the box. It can show the PIN. */
  readonly view: PanelView;
  /** For anyone else: screens that hold a secret are hidden, and the buttons do nothing. */
  readonly guestView: PanelView;
  stop(): Promise<void>;
}

export function startPanel(box: Box, options: PanelOptions): RunningPanel {
  const painter = new Painter();
  const scene = (): Scene => {
    const [status, nowMs] = [box.status(), performance.now()];
    const context = { ...options, box, settings: box.settings.current, status, steady: status, nowMs, blink: true };
    const timecode = status.timecode ?? NO_TIMECODE;
    return { page: SCREENS[0].page(context, 0), state: stateBadge(status), timecode, toast: null, orbit: 0 };
  };
  const view: PanelView = {
    picture: () => painter.paint(scene(), box.settings.current['panel.display'] === 'oled' ? 'oled' : 'tft'),
    describe: () => describeScene(scene()),
    buttons: [],
    leds: () => ledsOf(box.status(), box.settings.current),
    setButton(): void {},
    turn(): void {},
  };
  return { view, guestView: view, stop: async () => {} };
}
