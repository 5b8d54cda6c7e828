import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCommand } from '../../../src/engine/commands.js';
import { InputError } from '../../../src/engine/errors.js';
import { applyPatch, patchOfAssignments, withoutSecrets } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS, SETTING_GROUPS, SETTING_SPECS } from '../../../src/engine/settings/schema.js';
import { parseDurationS } from '../../../src/engine/settings/timecodes.js';
import { RATES } from '../../../src/engine/timecode/rate.js';

const change = (...assignments: string[]) => applyPatch(DEFAULT_SETTINGS, patchOfAssignments(assignments));

describe('settings', () => {
  it('have defaults that pass their own checks, unique keys, and labels that fit the OLED', () => {
    expect(applyPatch(DEFAULT_SETTINGS, DEFAULT_SETTINGS)).toEqual(DEFAULT_SETTINGS);
    expect(SETTING_GROUPS.flatMap((group) => Object.keys(group.settings))).toHaveLength(SETTING_SPECS.size);
    expect([...SETTING_SPECS.values()].filter(({ label }) => label.length > 16)).toEqual([]);
  });

  it.each([
    ['mode= JAM', 'jam'],
    ['output.rate=29.97DF', '29.97df'],
    ['offset=+1:0:0:0', '01:00:00:00'],
    ['offset=-00:01:00:00', '-00:01:00:00'],
    ['output.rate=29.97 DF', '29.97df'],
    ['source.rate=23.98', '23.976'],
    ['ltc.level=−6,5', -6.5],
    ['ltc.mute=on', true],
    ['ltc.delay=-12.5 ms', -12.5],
    ['source.priority=MTC-din, ltc-a', 'mtc-din,ltc-a'],
    ['output.anchor=Hour', 'hour'],
  ])('take %s', (assignment, value) => {
    expect(change(assignment)[assignment.split('=')[0]]).toBe(value);
  });

  it.each([
    [['freewhel=2s'], /^"freewhel": there is no such setting; did you mean freewheel\?$/],
    [['__proto__=1'], /no such setting/],
    [['mode'], /KEY=VALUE/],
    [['mode=follow'], /^mode: "follow" is not one of chase, jam, generate$/],
    [['freewheel=2'], /^freewheel: "2" has no unit; write 2s/],
    [['freewheel=25h'], /^freewheel: .*limit/],
    [['offset=25:00:00:00'], /^offset: .*hours end at 23/],
    [['offset=00:00:00:45'], /^offset: .*nearest/],
    [['generate.start=00:00:00:25'], /^generate.start: .*at 25 fps; the nearest is 00:00:00:24$/],
    [['generate.start=00:04:00:01', 'output.rate=29.97df'], /^generate.start: .*nearest is 00:04:00;02$/],
    [['accept.from=00:01:00;00'], /^accept.from: .*nearest is 00:01:00;02$/],
    [['ltc.level=3'], /^ltc.level: .*-60 to 0 dBFS$/],
    [['ltc.delay=1,000'], /^ltc.delay: .*not a number/],
    [['output.rate=18'], /^output.rate: "18" is not one of source/],
    [['mmc.id=1.5'], /^mmc.id: .*whole/],
    [['source.priority=ltc-a,ltc-a'], /twice/],
    [['clock.zone=Mars/Olympus'], /^clock.zone: .*not a time zone/],
  ])('refuse %j', (assignments, message) => {
    expect(() => change(...assignments)).toThrow(message);
  });

  it('either refuse a value by name, or store one that they would take again', () => {
    const key = fc.constantFrom(...SETTING_SPECS.keys());
    const raw = fc.oneof(fc.jsonValue(), fc.stringMatching(/^-?[\d:;.]{1,11}(ms|s|h)?$/));
    fc.assert(
      fc.property(key, raw, (name, value) => {
        try {
          const settings = applyPatch(DEFAULT_SETTINGS, { [name]: value });
          expect(applyPatch(DEFAULT_SETTINGS, settings)).toEqual(settings);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message.split(':')[0]).toBe(name);
        }
      }),
      { numRuns: 1000 },
    );
  });

  it('keep secrets out of what is shown', () => {
    expect(Object.keys(withoutSecrets(DEFAULT_SETTINGS))).not.toEqual(expect.arrayContaining(['web.pin']));
    expect(Object.keys(withoutSecrets(DEFAULT_SETTINGS))).not.toEqual(expect.arrayContaining(['link.token']));
  });

  it.each([
    ['500ms', 0.5],
    ['1h 30m', 5400],
    ['10f', 0.4],
    ['00:00:02:05', 2.2],
    ['0', 0],
  ])('read the duration %s', (text, seconds) => {
    expect(parseDurationS(text, RATES[25])).toBeCloseTo(seconds, 9);
  });
});

describe('commands', () => {
  it.each([
    [null, /^command: give one of start/],
    [{ command: 'constructor' }, /is not one of/],
    [{ command: 'locate' }, /needs a timecode/],
    [{ command: 'locate', timecode: '00:00:00:29' }, /nearest is 00:00:00:24/],
    [{ command: 'skip', frames: 0.5 }, /whole number/],
  ])('refuse %j', (raw, message) => {
    expect(() => parseCommand(raw, change('mode=generate'))).toThrow(message);
  });

  it('refuse transport while the box chases', () => {
    expect(() => parseCommand({ command: 'stop' }, DEFAULT_SETTINGS)).toThrow(/set mode to generate/);
  });
});
