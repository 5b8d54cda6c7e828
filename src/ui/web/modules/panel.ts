// The front panel's mirror. Its screen can show the PIN, so those without the PIN get the panel's guest view.
import { InputError, quote } from '../../../engine/errors.js';
import type { PanelView } from '../../panel-view.js';
import { type ApiModule, HttpError, type Topic, type WebContext } from '../api.js';
import { PanelMirror, panelStateOf } from '../panel-mirror.js';
import { BOOLEAN, objectOf } from '../schemas.js';

const EVERY_MS = 50;
/** A button that is held for longer must be said to be down again, so that a lost client cannot leave it stuck. */
const HOLD_LIMIT_MS = 1500;
const MAX_CLICKS = 100;

function mirrorTopic(view: PanelView): Pick<Topic, 'everyMs' | 'read' | 'opening'> {
  const mirror = new PanelMirror(view);
  return { everyMs: EVERY_MS, read: () => mirror.news(), opening: () => mirror.whole() };
}

class RemoteButtons {
  private readonly held = new Map<string, NodeJS.Timeout>();

  constructor(private readonly view: PanelView) {}

  press(name: string): void {
    if (!this.held.has(name)) this.view.setButton(name, true);
    clearTimeout(this.held.get(name));
    this.held.set(
      name,
      setTimeout(() => this.release(name), HOLD_LIMIT_MS),
    );
  }

  release(name: string): void {
    clearTimeout(this.held.get(name));
    if (this.held.delete(name)) this.view.setButton(name, false);
  }

  forget(): void {
    for (const timer of this.held.values()) clearTimeout(timer);
  }
}

export function panelModule({ panel }: WebContext): ApiModule {
  if (!panel) return { routes: [] };
  const { view } = panel;
  const buttons = new RemoteButtons(view);
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/panel',
        summary: "The front panel's pixels, LEDs and buttons, and its screen in words.",
        guarded: true,
        handle: () => panelStateOf(view),
      },
      {
        method: 'POST',
        path: '/api/panel/buttons/{name}',
        summary: 'Taps a button; with `down`, holds or releases it. A hold ends unless it is repeated every second.',
        takes: { schema: objectOf({ down: BOOLEAN }) },
        handle: async ({ params: { name }, json }) => {
          const names = view.buttons.map((button) => button.name);
          if (!names.includes(name)) throw new HttpError(404, `${quote(name)} is not one of ${names.join(', ')}`);
          const { down } = await json();
          if (down !== undefined && typeof down !== 'boolean') throw new InputError('down is true or false');
          if (down !== false) buttons.press(name);
          if (down !== true) buttons.release(name);
        },
      },
      {
        method: 'POST',
        path: '/api/panel/encoder',
        summary: 'Turns the encoder; above zero is clockwise.',
        takes: {
          schema: objectOf({ clicks: { type: 'integer', minimum: -MAX_CLICKS, maximum: MAX_CLICKS } }, ['clicks']),
        },
        handle: async ({ json }) => {
          const { clicks } = await json();
          if (typeof clicks !== 'number' || !Number.isInteger(clicks) || Math.abs(clicks) > MAX_CLICKS)
            throw new InputError(`clicks is a whole number from -${MAX_CLICKS} to ${MAX_CLICKS}`);
          view.turn(clicks);
        },
      },
    ],
    topics: [
      {
        name: 'panel',
        summary: 'As `GET /api/panel`, then the fields that change. A `patch` is drawn over `pixels`.',
        guarded: true,
        ...mirrorTopic(view),
      },
      {
        name: 'panel-guest',
        summary: 'The same, with screens that hold a secret hidden.',
        ...mirrorTopic(panel.guestView),
      },
    ],
    close: () => buttons.forget(),
  };
}
