import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { SYMBOLS } from '../../../src/ui/panel/draw/glyphs.js';
import { Painter } from '../../../src/ui/panel/draw/painter.js';
import { Gestures } from '../../../src/ui/panel/gestures.js';
import { startPanel } from '../../../src/ui/panel/start-panel.js';
import { makeBox, Operator, PIN, sampleShow, settled } from '../../support/panel/bench.js';

function setUp(settings = {}) {
  const parts = makeBox(settings);
  return { ...parts, operator: new Operator(parts.box, { consoleUrl: () => 'http://127.0.0.1:8012' }) };
}

function generating() {
  const parts = setUp({ mode: 'generate', 'generate.start': '01:00:00:00' });
  parts.operator.press('transport');
  parts.rig.runFor(0.5);
  return parts;
}

describe('one press', () => {
  it('runs and stops the generator, even over a menu', () => {
    const { rig, operator } = generating();
    expect(rig.status().state).toBe('generating');
    operator.press('select', 'transport');
    rig.runFor(0.1);
    expect([rig.status().state, operator.page.title]).toEqual(['stopped', 'Menu']);
  });

  it('says why Run does nothing while chasing', () => {
    const { box, operator } = setUp();
    operator.press('transport');
    expect(operator.panel.scene(false).toast).toBe('Only in generate mode');
    expect(box.command).not.toHaveBeenCalled();
  });

  it('mutes, and a second undoes it before the first is on disk', async () => {
    const { box, operator } = setUp();
    operator.press('mute');
    await settled();
    expect([box.settings.current['output.mute'], operator.page.alert.label]).toEqual([true, 'OUTPUTS MUTED']);
    operator.press('mute', 'mute');
    await settled();
    expect(box.settings.current['output.mute']).toBe(true);
  });

  it('mutes when the disk has failed, and says that it is not stored', async () => {
    const { box, disk, operator } = setUp();
    disk.save.mockRejectedValue(new Error('the disk is full'));
    operator.press('mute');
    await settled();
    expect(box.settings.current['output.mute']).toBe(true);
    expect(operator.page.text).toBe('In force, but not stored. the disk is full');
  });

  it('jams the generator to a source, and says when there is none', async () => {
    const { box, rig, deck, operator } = generating();
    operator.press('jam');
    await settled();
    expect(operator.panel.scene(false).toast).toBe('No source to jam to');
    deck.change({ playing: true });
    rig.runFor(1);
    await box.settings.change({ source: 'mtc' });
    operator.press('jam');
    await settled();
    expect(operator.panel.scene(false).toast).toBe('No source to jam to');
    await box.settings.change({ source: 'auto' });
    operator.press('jam');
    rig.runFor(0.2);
    expect(operator.page.digits).toMatch(/^10:00:01/);
  });
});

describe('the menu', () => {
  it('asks before it moves a running output, and starts on Cancel', () => {
    const { rig, operator } = generating();
    operator.press('select');
    operator.choose('Transport', 'Locate…');
    operator.enter([...'05:06:07:00']);
    operator.press('select');
    rig.runFor(0.1);
    expect(rig.status().timecode).toMatch(/^01:00:00/);
    operator.hold('select');
    operator.agree();
    rig.runFor(0.2);
    expect([rig.status().timecode.slice(0, 8), operator.page.title]).toEqual(['05:06:07', 'Transport']);
  });

  it('does not ask while the generator stands', () => {
    const { rig, operator } = setUp({ mode: 'generate' });
    operator.press('select');
    operator.choose('Transport', 'Skip…');
    operator.enter([...'+0030']);
    rig.runFor(0.1);
    expect(rig.status().timecode).toBe('00:00:01:05');
  });

  it('names a value that will not do, and keeps what was entered', () => {
    const { operator } = setUp();
    operator.press('select');
    operator.choose('Generator', 'End', 'Timecode…');
    operator.enter([...'01:00:00:27']);
    expect(operator.page.text).toBe('01:00:00:27 does not exist at 25 fps; the nearest is 01:00:00:24');
    operator.press('select');
    expect(operator.page.cells.join('')).toBe('01:00:00:27');
  });

  it('deletes from text, and keeps characters that are not on the wheel', async () => {
    const { box, operator } = setUp({ 'panel.department': 'Vidéxo' });
    operator.press('select');
    operator.choose('Panel', 'Department');
    operator.press('select', 'select', 'select', 'select');
    operator.dial(SYMBOLS.delete);
    operator.press('select');
    operator.hold('select');
    await settled();
    expect(box.settings.current['panel.department']).toBe('Vidéo');
  });

  it('saves, loads and deletes a preset', async () => {
    const { box, operator } = setUp({ freewheel: '9s' });
    operator.press('select');
    operator.choose('Presets', 'Save as…');
    operator.hold('select');
    await box.settings.change({ freewheel: '1s' });
    for (const action of ['Load', 'Delete']) {
      operator.choose('Preset 1', action);
      operator.agree();
      await settled();
    }
    expect([box.settings.current.freewheel, box.settings.presets.names()]).toEqual(['9s', []]);
  });

  it('asks before a factory reset', async () => {
    const { box, operator } = setUp();
    await box.settings.change({ mode: 'jam' });
    operator.press('select');
    operator.choose('Factory reset');
    await settled();
    expect(box.settings.current.mode).toBe('jam');
    operator.agree();
    await settled();
    expect(box.settings.current).toEqual(DEFAULT_SETTINGS);
  });

  it('gives way to the home screen when it is left open, as the PIN does', () => {
    const { operator } = setUp();
    for (const open of [() => operator.press('select'), () => operator.view('Network')]) {
      open();
      operator.nowMs += 119_000;
      expect(operator.page.kind).not.toBe('readout');
      operator.nowMs += 1000;
      expect(operator.page.kind).toBe('readout');
    }
  });

  it('can be drawn on both displays after any presses', async () => {
    const press = fc.constantFrom('select', 'select', 'select', 'back', 'view', 'transport', 'mute', 'jam');
    const step = fc.oneof(fc.tuple(press, fc.constantFrom('press', 'press', 'hold')), fc.integer({ min: -9, max: 9 }));
    const painters = { oled: new Painter(), tft: new Painter() };
    const show = { compiled: () => sampleShow(), armed: () => false };
    const work = async (steps) => {
      const { panel } = new Operator(makeBox().box, { show });
      for (const each of steps) {
        if (Array.isArray(each)) panel.act(each[0], each[1]);
        else panel.turn(each);
        await settled();
        for (const kind of ['oled', 'tft'])
          expect(painters[kind].paint(panel.scene(false), kind).pixels.some(Boolean)).toBe(true);
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 30 }), work), { numRuns: 15 });
  });
});

describe('the lock', () => {
  it('leaves only View working, until Back is held again', async () => {
    const { box, operator } = setUp({ mode: 'generate' });
    operator.hold('back');
    await settled();
    operator.press('transport', 'mute', 'jam', 'select');
    await settled();
    expect([operator.page.kind, box.settings.current['output.mute']]).toEqual(['readout', false]);
    expect(box.command).not.toHaveBeenCalled();
    operator.view('Events');
    operator.hold('back');
    await settled();
    operator.press('select');
    expect(operator.page.title).toBe('Menu');
  });

  it('opens when the disk has failed', async () => {
    const { box, disk, operator } = setUp({ 'panel.lock': true });
    disk.save.mockRejectedValue(new Error('read-only'));
    operator.hold('back');
    await settled();
    expect(box.settings.current['panel.lock']).toBe(false);
  });
});

describe('dimming', () => {
  it('comes after the set time, and ends on a press or a change of state', () => {
    const { rig, deck, operator } = setUp({ 'panel.dimAfter': '1m', 'panel.brightness': 80 });
    const after = (ms) => {
      operator.nowMs += ms;
      operator.panel.scene(false);
      return operator.panel.brightness();
    };
    expect([after(0), after(59_000), after(1000)]).toEqual([0.8, 0.8, 0.2]);
    operator.press('back');
    expect([after(0), after(60_000)]).toEqual([0.8, 0.2]);
    deck.change({ playing: true });
    rig.runFor(1);
    expect(after(0)).toBe(0.8);
  });
});

describe('with time', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  function gesturesOf(name, heldMs) {
    const seen = [];
    const gestures = new Gestures((_, gesture) => seen.push(gesture));
    gestures.setButton(name, true);
    gestures.setButton(name, true);
    vi.advanceTimersByTime(heldMs);
    gestures.setButton(name, false);
    vi.advanceTimersByTime(5000);
    return seen;
  }

  it('a button is pressed, held or repeated', () => {
    expect(gesturesOf('select', 600)).toEqual(['press']);
    expect(gesturesOf('select', 3000)).toEqual(['hold']);
    expect(gesturesOf('mute', 3000)).toEqual(['press']);
    expect(gesturesOf('view', 600)).toEqual(['press', 'repeat', 'repeat']);
    expect(gesturesOf('view', 3_600_000).length).toBeLessThan(200);
  });

  it('a simulated panel does no work until someone looks', async () => {
    const { box, devices } = makeBox();
    const status = vi.spyOn(box, 'status');
    const { view, stop } = startPanel(box, { simulated: true });
    expect([vi.getTimerCount(), status.mock.calls.length, devices.get('display').state]).toEqual([0, 0, 'simulated']);
    const { width, revision } = view.picture();
    expect([width, view.picture().revision]).toEqual([320, revision]);
    await box.settings.change({ 'panel.display': 'oled' });
    expect(view.picture()).toMatchObject({ width: 128, height: 64, revision: revision + 1 });
    await stop();
  });
});

describe('a guest', () => {
  function views(settings = {}) {
    const { box } = makeBox(settings);
    const { view, guestView } = startPanel(box, { simulated: true, consoleUrl: () => 'http://127.0.0.1:1' });
    const press = (name, on = view) => [true, false].map((down) => on.setButton(name, down));
    const until = (words, step) => {
      for (let tries = 0; tries < 40 && !view.describe().includes(words); tries++) step();
      expect(view.describe()).toContain(words);
    };
    return { box, view, guestView, press, until };
  }

  it('sees the same pixels, except where the PIN is', () => {
    const hidden = [PIN, '9999'].map((pin) => {
      const { view, guestView, press, until } = views({ 'panel.display': 'oled', 'web.pin': pin });
      expect(guestView.picture().pixels).toEqual(view.picture().pixels);
      until(pin, () => press('view'));
      expect(guestView.describe()).not.toContain(pin);
      return guestView.picture().pixels;
    });
    expect(hidden[0]).toEqual(hidden[1]);
  });

  it('does not see a secret being entered, and nobody sees the stored one in the menu', () => {
    const { view, guestView, press, until } = views({ 'web.pin': 'hunter22' });
    for (const next of ['Web', 'PIN set']) {
      press('select');
      until(next, () => view.turn(1));
    }
    press('select');
    expect(view.describe()).not.toContain('hunter');
    view.turn(8);
    expect([view.describe().includes('7'), guestView.describe()]).toEqual([true, expect.stringMatching(/^Hidden/)]);
    press('select');
    press('select');
    expect([view.describe().split('.')[0], guestView.describe().split('.')[0]]).toEqual(['Problem', 'Hidden']);
  });

  it('cannot work the buttons, and nobody can work one that does not exist', async () => {
    const { box, view, guestView, press } = views();
    for (const { name } of guestView.buttons) press(name, guestView);
    press('constructor');
    press('select');
    guestView.turn(1);
    view.turn(Number.NaN);
    await settled();
    expect(view.describe()).toMatch(/^Menu\. Transport\. 1 of/);
    expect([box.settings.current, box.command.mock.calls]).toEqual([DEFAULT_SETTINGS, []]);
  });
});
