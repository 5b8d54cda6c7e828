// Joins the panel to its display, buttons and LEDs, and follows the settings that choose them.
import type { DisplayKind } from '../../../drivers/display/display.js';
import type { Settings } from '../../../engine/settings/schema.js';
import type { Box } from '../../box.js';
import type { Panel } from '../panel.js';
import { DeviceLoop, type Session } from './device-loop.js';
import type { PanelDrivers } from './drivers.js';
import { controlsSession, displaySession, ledsSession } from './sessions.js';

export interface AttachedDevices {
  /** Of the display that is there, or else the one that the settings name. */
  displayKind(): DisplayKind;
  stop(): Promise<void>;
}

interface Slot {
  readonly choice: string;
  readonly loop?: DeviceLoop;
  /** Settles when the loop before this one has ended. */
  readonly freed: Promise<void>;
}

/** Without `drivers`, the devices are simulated, which takes no work until someone looks. */
export function attachDevices(box: Box, panel: Panel, drivers: PanelDrivers | null): AttachedDevices {
  const slots = new Map<string, Slot>();
  let foundKind: DisplayKind = 'tft';

  const free = (slot: Slot | undefined): Promise<void> => slot?.loop?.stop() ?? slot?.freed ?? Promise.resolve();
  const use = (role: string, choice: string, open: (drivers: PanelDrivers) => Session | Promise<Session>): void => {
    if (slots.get(role)?.choice === choice) return;
    const freed = free(slots.get(role));
    const loop = drivers && choice !== 'off' ? new DeviceLoop(box, role, () => open(drivers), freed) : undefined;
    slots.set(role, { choice, loop, freed });
    if (!loop) box.reportDevice({ role, name: role, state: drivers ? 'off' : 'simulated', problem: null });
  };
  const follow = ({ 'panel.display': display, 'panel.buttons': buttons, 'panel.ledPins': ledPins }: Settings): void => {
    use('display', display, async ({ openDisplay }) => {
      const opened = await openDisplay(display === 'off' ? 'auto' : display);
      foundKind = opened.kind;
      return displaySession(box, panel, opened);
    });
    use('buttons', buttons, ({ openControls }) =>
      controlsSession(panel, openControls(buttons === 'off' ? 'auto' : buttons)),
    );
    use('leds', ledPins, ({ openLed }) => ledsSession(box, ledPins, openLed));
  };

  follow(box.settings.current);
  const unsubscribe = box.settings.onChange(follow);
  return {
    displayKind(): DisplayKind {
      const chosen = box.settings.current['panel.display'];
      return chosen === 'oled' || chosen === 'tft' ? chosen : foundKind;
    },
    async stop(): Promise<void> {
      unsubscribe();
      await Promise.all([...slots.values()].map(free));
    },
  };
}
