import { BUTTONS, type ButtonName } from '../../drivers/pins.js';
import type { Box } from '../box.js';
import type { PanelView } from '../panel-view.js';
import { describeScene } from './describe.js';
import { attachDevices } from './devices/attach.js';
import { type PanelDrivers, REAL_DRIVERS } from './devices/drivers.js';
import { Painter } from './draw/painter.js';
import { Gestures } from './gestures.js';
import { ledsOf } from './leds.js';
import { Panel } from './panel.js';
import type { PanelSources } from './screens/screen.js';

export interface PanelOptions extends PanelSources {
  /** No device is opened and no timer runs: the panel is drawn only when a view is asked for its picture. */
  readonly simulated: boolean;
  readonly drivers?: PanelDrivers;
}

export interface RunningPanel {
  /** For those who may change the box. It can show the PIN. */
  readonly view: PanelView;
  /** For anyone else: screens that hold a secret are hidden, and the buttons do nothing. */
  readonly guestView: PanelView;
  stop(): Promise<void>;
}

const LEGENDS: Readonly<Record<ButtonName, string>> = {
  transport: 'Run/Stop',
  mute: 'Mute',
  jam: 'Jam',
  view: 'View',
  back: 'Back',
  select: 'Select',
};

/** It never throws for a missing device: that goes to `box.reportDevice`, and the device is tried again. */
export function startPanel(box: Box, { simulated, drivers = REAL_DRIVERS, ...sources }: PanelOptions): RunningPanel {
  const panel = new Panel(box, sources, () => performance.now());
  const devices = attachDevices(box, panel, simulated ? null : drivers);
  // The console's buttons are timed apart from the real ones, so that neither releases the other's.
  const gestures = new Gestures((name, gesture) => panel.act(name, gesture));
  const unsubscribe = box.settings.onChange((settings) => {
    if (settings['panel.lock']) panel.closeMenu();
  });
  const watcher = (guest: boolean): PanelView => {
    const painter = new Painter();
    return {
      picture: () => painter.paint(panel.scene(guest), devices.displayKind()),
      describe: () => describeScene(panel.scene(guest)),
      buttons: Object.entries(LEGENDS).map(([name, label]) => ({ name, label })),
      leds: () => ledsOf(box.status(), box.settings.current),
      setButton(name, down): void {
        if (!guest && Object.hasOwn(BUTTONS, name)) gestures.setButton(name as ButtonName, down);
      },
      turn(clicks): void {
        if (!guest && Number.isSafeInteger(clicks)) panel.turn(clicks);
      },
    };
  };
  const stop = (): Promise<void> => {
    unsubscribe();
    gestures.reset();
    return devices.stop();
  };
  return { view: watcher(false), guestView: watcher(true), stop };
}
