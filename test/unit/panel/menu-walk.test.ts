// Works every setting of the schema by the buttons alone, so a new setting is covered as soon as it exists.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyPatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS, SETTING_GROUPS } from '../../../src/engine/settings/schema.js';
import { parseValue } from '../../../src/engine/settings/value.js';
import { GLYPHS, SYMBOLS } from '../../../src/ui/panel/draw/glyphs.js';
import { valueEditor } from '../../../src/ui/panel/menu/value-editor.js';
import { makeBox, Operator, settled } from '../../support/panel/bench.js';

/** For text that is checked. If a setting refuses all these, and every word of its help, add a value that it takes. */
const TEXTS = [
  'Stage-2',
  'UTC',
  '0.0.0.0',
  '12ab34cd',
  '8,10,11,12',
  '/show/time',
  '10.0.0.7:1883',
  'off',
  'auto',
  '10.0.0.7',
];

function candidatesFor(spec) {
  const step = spec.default + spec.step <= spec.max ? spec.step : -spec.step;
  const candidates = {
    switch: () => [!spec.default],
    choice: () => spec.choices.toReversed(),
    order: () => [spec.choices.toReversed().slice(0, -1).join(','), spec.choices[0]],
    number: () => [spec.min, spec.max, Number((spec.default + step).toFixed(6))],
    duration: () => ['750ms', '3s', '2m'],
    timecode: () => [`${spec.signed ? '-' : ''}12:34:56:21`],
    endpoint: () => ['192.168.1.20:6454'],
    text: () => [...TEXTS, `${spec.default}1`, ...spec.help.split(/[.,;:]?(?: |$)/)],
  };
  return candidates[spec.type]();
}

function otherValue(key, spec) {
  const takes = (value) => {
    try {
      return applyPatch(DEFAULT_SETTINGS, { [key]: value })[key] !== spec.default;
    } catch {
      return false;
    }
  };
  return candidatesFor(spec).find(takes);
}

function type(operator, text) {
  for (const character of [...text, SYMBOLS.end]) {
    operator.dial(character);
    operator.press('select');
  }
}

function arrange(operator, order) {
  [...order, '-- not used --'].forEach((item, place) => {
    operator.choose(item);
    operator.panel.turn(place - operator.page.selected);
    operator.press('select');
  });
  operator.choose('Save');
}

function setNumber(operator, spec, value) {
  const { cells, cursor } = operator.page;
  if (cursor === undefined) {
    operator.panel.turn(Math.round((value - Number.parseFloat(cells.join(''))) / spec.step));
    return operator.press('select');
  }
  const sign = spec.min < 0 ? (value < 0 ? '-' : '+') : '';
  const digits = Math.abs(value).toFixed(cells.join('').split('.')[1]?.length ?? 0);
  operator.enter([...(sign + digits.padStart(cells.length - sign.length, '0'))]);
}

function setEndpoint(operator, value) {
  if (value === 'off') return operator.choose('off');
  const numeric = /^[\d.:]+$/.test(value);
  operator.choose(numeric ? 'Address:port…' : 'Name:port…');
  if (numeric)
    operator.enter([...value.replace(/\d+/g, (part, at) => part.padStart(value[at - 1] === ':' ? 5 : 3, '0'))]);
  else type(operator, value);
}

function setTimecode(operator, spec, value) {
  if (spec.words?.includes(value)) return operator.choose(value);
  if (spec.words) operator.choose('Timecode…');
  operator.enter([...(spec.signed ? value.replace(/^(?!-)/, '+') : value)]);
}

/** With the setting's editor open. */
function edit(operator, spec, value) {
  const ways = {
    switch: () => operator.choose(value ? 'on' : 'off'),
    choice: () => operator.choose(value),
    order: () => arrange(operator, value.split(',')),
    number: () => setNumber(operator, spec, value),
    duration: () => operator.enter([...value.replace(/\D+/, '').padStart(5, '0'), value.replace(/\d+/, '')]),
    timecode: () => setTimecode(operator, spec, value),
    endpoint: () => setEndpoint(operator, value),
    text: () => type(operator, value),
  };
  ways[spec.type]();
}

function openEditor(group, key) {
  const { box, disk } = makeBox();
  const operator = new Operator(box);
  operator.press('select');
  operator.choose(group.title);
  operator.panel.turn(Object.keys(group.settings).indexOf(key));
  operator.press('select');
  return { box, disk, operator };
}

const ALL = SETTING_GROUPS.flatMap((group) => Object.entries(group.settings).map(([key, spec]) => [key, spec, group]));

describe('the menu', () => {
  it.each(ALL)('changes %s, and nothing else', async (key, spec, group) => {
    const value = otherValue(key, spec);
    expect(value, `add a value for ${key} to TEXTS`).toBeDefined();
    const { box, disk, operator } = openEditor(group, key);
    expect(operator.page.title).toBe(spec.label);
    edit(operator, spec, value);
    await settled();
    if (spec.disrupts) {
      expect(box.settings.current).toEqual(DEFAULT_SETTINGS);
      operator.agree();
      await settled();
    }
    expect(box.settings.current).toEqual({ ...DEFAULT_SETTINGS, [key]: value });
    expect(disk.save.mock.lastCall[0].settings).toEqual({ [key]: value });
    if (key !== 'panel.lock') expect(operator.page.title).toBe(group.title);
  });

  it('changes nothing when an editor is turned and then left by Back', async () => {
    for (const [key, , group] of ALL) {
      const { disk, operator } = openEditor(group, key);
      operator.panel.turn(1);
      operator.press('back');
      await settled();
      expect([key, operator.page.title, disk.save.mock.calls]).toEqual([key, group.title, []]);
    }
  });

  it('has a glyph for every character that can be typed', () => {
    const printable = Array.from({ length: 94 }, (_, i) => String.fromCharCode(33 + i));
    expect(printable.filter((character) => !(character in GLYPHS))).toEqual([]);
  });
});

describe('an editor', () => {
  /** What the editor submits when it starts on `from` and is worked towards `to`. */
  function entered(spec, from, to) {
    const operator = Object.create(Operator.prototype);
    let [layer, submitted] = [null, null];
    const open = (opened) => {
      layer = opened;
    };
    const submit = (text) => {
      submitted = text;
    };
    open(valueEditor({ open } as never, { title: '', help: '', submit }, spec, from));
    operator.panel = { scene: () => ({ page: layer.page() }), turn: (n) => layer.turn(n), act: () => layer.select() };
    edit(operator, spec, to);
    return parseValue(spec, submitted);
  }

  const whole = (min, max) => fc.integer({ min, max });
  const two = (max) => whole(0, max).map((value) => String(value).padStart(2, '0'));
  const joined = (separator, ...parts) => fc.tuple(...parts).map((values) => values.join(separator));
  const label = joined(':', two(23), two(59), two(59), two(59));
  const address = joined('.', ...Array(4).fill(whole(0, 255)));
  const choices = ['a', 'b', 'c', 'd', 'e'];

  it.each([
    [{ type: 'text', maxLength: 12 }, fc.string({ maxLength: 12 }).map((text) => text.trim())],
    [
      { type: 'endpoint' },
      fc.oneof(fc.constant('off'), joined(':', fc.oneof(address, fc.constant('Desk-1.local')), whole(0, 65_535))),
    ],
    [{ type: 'timecode', signed: true }, joined('', fc.constantFrom('', '-'), label)],
    [{ type: 'timecode', words: ['off'] }, fc.oneof(fc.constant('off'), label)],
    [{ type: 'duration', maxS: 1e9 }, joined('', whole(0, 99_999), fc.constantFrom('ms', 'f', 's', 'm', 'h'))],
    [{ type: 'number', min: -100, max: 100, step: 0.001 }, whole(-100_000, 100_000).map((value) => value / 1000)],
    [{ type: 'number', min: 0, max: 65_535, step: 1 }, whole(0, 65_535)],
    [{ type: 'number', min: -60, max: 0, step: 0.5 }, whole(-120, 0).map((value) => value / 2)],
    [{ type: 'order', choices }, fc.shuffledSubarray(choices, { minLength: 1 }).map(String)],
  ])('goes from any value of %j to any other', (spec, values) => {
    fc.assert(
      fc.property(values, values, (from, to) => void expect(entered(spec, from, to)).toBe(to)),
      { numRuns: 40 },
    );
  });
});
