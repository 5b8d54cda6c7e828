// What the panel shows and what its buttons do. It keeps no timers: whoever wants a picture asks for the scene.

import type { ButtonName } from '../../drivers/pins.js';
import { parseDurationS } from '../../engine/settings/timecodes.js';
import { RATES } from '../../engine/timecode/rate.js';
import type { Box, BoxStatus } from '../box.js';
import { clamp } from '../clamp.js';
import { NO_TIMECODE } from '../wording.js';
import { changeSettings } from './change-settings.js';
import type { Gesture } from './gestures.js';
import { LayerStack } from './menu/layer-stack.js';
import { mainMenu } from './menu/main-menu.js';
import type { Page, Scene } from './page.js';
import { offeredScreens } from './screens/all.js';
import type { PanelSources, Screen, ScreenContext } from './screens/screen.js';
import { hasCues } from './screens/show-view.js';
import { stateBadge } from './screens/state.js';
import { ShowButtons } from './show-buttons.js';

const STEADY_MS = 1000;
const BLINK_MS = 500;
const TOAST_MS = 1500;
/** A menu or the PIN that was left on the display gives way to the home screen. */
const ABANDONED_MS = 120_000;
const ORBIT_MS = 180_000;
const DIMMED_SHARE = 0.25;

const HIDDEN_PAGE: Page = {
  kind: 'notice',
  title: 'Hidden',
  text: 'This screen holds a secret. Give the PIN to see it.',
  tone: 'plain',
  choices: [],
  selected: 0,
};

export class Panel {
  private readonly layers: LayerStack;
  private readonly showButtons: ShowButtons;
  private readonly startMs: number;
  /** Null is the home screen, whichever that is. */
  private screen: Screen | null = null;
  private position = 0;
  private toast = { text: '', untilMs: 0 };
  private steady: { status: BoxStatus; atMs: number } | null = null;
  private touchedMs: number;
  private lastState = { text: '', sinceMs: 0 };

  constructor(
    private readonly box: Box,
    private readonly sources: PanelSources,
    private readonly nowMs: () => number,
  ) {
    const say = (text: string): void => this.say(text);
    this.layers = new LayerStack(box, say);
    this.showButtons = new ShowButtons(this.layers, say);
    this.startMs = nowMs();
    this.touchedMs = this.startMs;
  }

  /** A guest is someone who has not given the PIN. */
  scene(guest: boolean): Scene {
    const context = this.context();
    const { status, nowMs } = context;
    const screen = this.currentScreen(context);
    const { top } = this.layers;
    const hidden = guest && (top ? this.layers.secret : screen.secret);
    return {
      page: hidden ? HIDDEN_PAGE : (top?.page() ?? screen.page(context, this.positionOn(screen, context))),
      state: stateBadge(status),
      timecode: status.timecode ?? NO_TIMECODE,
      toast: nowMs < this.toast.untilMs ? this.toast.text : null,
      orbit: Math.floor((nowMs - this.startMs) / ORBIT_MS),
    };
  }

  /** From 0 to 1, as of the last scene. */
  brightness(): number {
    const settings = this.box.settings.current;
    const afterMs = 1000 * parseDurationS(settings['panel.dimAfter'], RATES[30]);
    const idle = afterMs > 0 && this.nowMs() - Math.max(this.touchedMs, this.lastState.sinceMs) >= afterMs;
    return (settings['panel.brightness'] / 100) * (idle ? DIMMED_SHARE : 1);
  }

  act(name: ButtonName, gesture: Gesture): void {
    const context = this.touch();
    const { top } = this.layers;
    const locked = context.settings['panel.lock'];
    if (name === 'view') this.view(context, gesture);
    else if (name === 'back') this.back(locked, gesture);
    else if (locked && !(top && name === 'select')) this.say('Keys locked: hold Back');
    else if (name !== 'select') this.showButtons[name]();
    else if (!top) this.layers.open(mainMenu(this.layers, hasCues(context) ? context.show : undefined));
    else if (gesture === 'hold' && top.hold) top.hold();
    else top.select();
  }

  turn(clicks: number): void {
    const context = this.touch();
    if (this.layers.top) this.layers.top.turn(clicks);
    else this.position = this.positionOn(this.currentScreen(context), context, clicks);
  }

  /** For when the panel is locked: only a notice can be opened after this. */
  closeMenu(): void {
    this.layers.closeAll();
  }

  private view(context: ScreenContext, gesture: Gesture): void {
    if (this.layers.top) this.layers.top.turn(1);
    else if (gesture === 'press') {
      const screens = offeredScreens(context);
      this.goTo(screens[screens.indexOf(this.currentScreen(context)) + 1] ?? null);
    }
  }

  private back(locked: boolean, gesture: Gesture): void {
    const { top } = this.layers;
    if (top && gesture === 'press') {
      if (!top.back?.()) this.layers.close();
    } else if (gesture === 'hold' && (locked || (!top && !this.screen))) {
      const change = (): Promise<void> => changeSettings(this.box.settings, { 'panel.lock': !locked });
      this.layers.attempt(change, locked ? 'Keys unlocked' : 'Keys locked');
    } else this.goTo(null);
  }

  private goTo(screen: Screen | null): void {
    this.layers.closeAll();
    this.screen = screen;
    this.position = 0;
  }

  private say(text: string): void {
    this.toast = { text, untilMs: this.nowMs() + TOAST_MS };
  }

  private touch(): ScreenContext {
    const context = this.context();
    this.touchedMs = context.nowMs;
    this.toast = { text: '', untilMs: 0 };
    return context;
  }

  private currentScreen(context: ScreenContext): Screen {
    if (this.screen?.offered?.(context) === false) this.screen = null;
    return this.screen ?? offeredScreens(context)[0];
  }

  private positionOn(screen: Screen, context: ScreenContext, clicks = 0): number {
    return clamp(this.position + clicks, 0, (screen.positions?.(context) ?? 1) - 1);
  }

  /** Also catches up with the time that has passed since the last call. */
  private context(): ScreenContext {
    const [status, nowMs] = [this.box.status(), this.nowMs()];
    const state = stateBadge(status).text;
    const changed = state !== this.lastState.text;
    if (changed) this.lastState = { text: state, sinceMs: nowMs };
    if (changed || !this.steady || nowMs - this.steady.atMs >= STEADY_MS) this.steady = { status, atMs: nowMs };
    if (nowMs - this.touchedMs >= ABANDONED_MS && (this.layers.top || this.screen?.secret)) this.goTo(null);
    const { box, sources, steady } = this;
    const blink = Math.floor((nowMs - this.lastState.sinceMs) / BLINK_MS) % 2 === 0;
    return { ...sources, box, settings: box.settings.current, status, steady: steady.status, nowMs, blink };
  }
}
