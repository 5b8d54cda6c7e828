// A panel on a box whose parts a test can set, and an operator who works it only by its buttons.
import { expect, vi } from 'vitest';
import { Deck } from '../../../src/drivers/audio/deck.js';
import { compileShow } from '../../../src/engine/cues/compile.js';
import { BLANK_DETAILS, emptyShow } from '../../../src/engine/cues/show.js';
import { parsePatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { describeEvent } from '../../../src/engine/sync/events.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { SettingsStore } from '../../../src/runtime/store/settings-store.js';
import { VirtualRig } from '../../../src/runtime/virtual-rig.js';
import { Panel } from '../../../src/ui/panel/panel.js';

export const PIN = '481516';

/** The real settings store and engine, with a disk in memory and time that passes only in `run`. */
export function makeBox(overrides = {}) {
  const disk = { content: { settings: {}, presets: {}, pin: PIN }, save: vi.fn(async () => {}) };
  const settings = new SettingsStore(disk as never, parsePatch(overrides), () => {}, DEFAULT_SETTINGS, '');
  const deck = new Deck(48_000);
  const log = [];
  const onEvent = (event) => log.push({ ...describeEvent(event), id: log.length + 1, time: new Date().toISOString() });
  const rig = new VirtualRig({ settings: settings.current, source: deck, onEvent });
  settings.onChange((changed) => rig.set(changed));
  const devices = new Map();
  const box = {
    settings,
    status: () => ({ ...rig.status(), simulated: true, uptimeS: 0, devices: [...devices.values()], counters: {} }),
    command: vi.fn((command) => rig.command(command)),
    events: () => log,
    reportDevice: (device) => devices.set(device.role, device),
  };
  return { box: box as never as import('../../../src/ui/box.js').Box, rig, deck, disk, devices, log };
}

export class Operator {
  nowMs = 0;
  readonly panel: Panel;

  constructor(box, sources = {}) {
    this.panel = new Panel(box, sources, () => this.nowMs);
  }

  get page() {
    return this.panel.scene(false).page as never as Record<string, never>;
  }

  press(...names) {
    for (const name of names) this.panel.act(name, 'press');
  }

  hold(name) {
    this.panel.act(name, 'hold');
  }

  /** Turns to the row with this label. */
  point(label) {
    const { rows, selected } = this.page;
    const index = rows.findLastIndex((row) => row.label === label);
    expect(index, `${label} among ${rows.map((row) => row.label)}`).toBeGreaterThanOrEqual(0);
    this.panel.turn(index - selected);
  }

  choose(...labels) {
    for (const label of labels) {
      this.point(label);
      this.press('select');
    }
  }

  /** Turns until the cell under the cursor shows `wanted`. */
  dial(wanted) {
    for (let clicks = 0; this.page.cells[this.page.cursor] !== wanted; clicks++) {
      if (clicks > 100) throw new Error(`${wanted} is not on the wheel at place ${this.page.cursor}`);
      this.panel.turn(1);
    }
  }

  /** Sets each place of a digit editor in turn; the last push saves. */
  enter(cells) {
    for (let done = false; !done; this.press('select')) {
      this.dial(cells[this.page.cursor]);
      done = this.page.hint === 'Push: save';
    }
  }

  agree() {
    expect(this.page.title).toBe('Confirm');
    this.panel.turn(1);
    this.press('select');
  }

  view(title) {
    for (let presses = 0; this.page.title !== title; presses++) {
      if (presses > 30) throw new Error(`there is no screen called ${title}`);
      this.press('view');
    }
  }
}

/** Lets promises that wait for nothing outside run to their end. */
export async function settled() {
  for (let turn = 0; turn < 60; turn++) await null;
}

const CUES = [
  ['1', 'House to half', 'LX', '10:00:00:00'],
  ['2', 'Band enters', 'Video', '10:00:20:00'],
  ['3', 'Blinders', 'LX', '10:00:45:00'],
  ['3.5', 'Pyro, stage left and right', 'Pyro', '10:01:10:00'],
  ['4', 'Chorus wash', 'LX', '10:01:32:00'],
  ['5', 'Café scene', 'Video', '10:02:40:00'],
  ['6', 'Blackout', 'LX', '10:03:50:00'],
];

export function sampleShow(tempoMap = null) {
  const cues = CUES.map(([number, name, department, timecode]) => ({
    ...BLANK_DETAILS,
    ...{ number, name, department, timecode },
  }));
  const song = { name: 'Northern Lights', start: '10:00:00:00', end: '10:04:00:00', offset: '00:00:00:00', tempoMap };
  return compileShow({ ...emptyShow(RATES[25]), lists: [{ name: 'Main', cues }], songs: [song] });
}
