import { describe, expect, test } from 'vitest';
import { formatActions, parseActions } from '../../../src/engine/cues/action-text.js';
import { checkShow } from '../../../src/engine/cues/check-show.js';
import { compileShow } from '../../../src/engine/cues/compile.js';
import { frameOfTime } from '../../../src/engine/cues/labels.js';
import { departmentsOf, filterShow, timecodeForCue, viewShow } from '../../../src/engine/cues/view.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { buildProgram } from '../../../src/media/cues/program.js';
import { cue, hex, showOf, song } from '../../support/shows.js';

const frame = (label: string) => frameOfTime(label, RATES[25]);

describe('checking a show', () => {
  test.each([
    [[cue('01:00:00:25')], [], /list 1: cue 1: timecode: 01:00:00:25 does not exist at 25/],
    [[cue('24:00:00:00')], [], /within a day/],
    [[{ timecode: '01:00:00:00', action: [] }], [], /cue 1: "action" is not one of/],
    [[{ song: 'Encore', position: '5:1' }], [], /a song called "Encore" with a tempo map/],
    [[{ name: 'When?' }], [], /either a timecode, or a song and a position/],
    [[cue('01:00:00:00', '', { name: 'x'.repeat(1001) })], [], /name is longer than the limit of 1000/],
    [[cue('01:00:00:00', '', { colour: 'red;x:y' })], [], /colour is written #rrggbb/],
    [[cue('01:00:00:00', '', { actions: [{ type: 'gpio', contact: 5 }] })], [], /action 1: contact must be .* 1 to 4/],
    [[], [song('23:00:00:00', '01:00:00:01'), song('01:00:00:00', '02:00:00:00')], /overlap/],
    [[], [song('01:00:00:00', '02:00:00:00', { tempos: [{ bpm: '9' }] })], /song 1: tempoMap: tempo 1: bpm/],
  ])('names the place of fault %#', (cues, songs, message) => expect(() => showOf(cues, songs)).toThrow(message));

  test('refuses other documents, newer versions and too many cues', () => {
    expect(() => checkShow(null)).toThrow(/not a show/);
    expect(() => checkShow({ ...showOf([]), version: 2 })).toThrow(/newer TimeKeeper/);
    expect(() => showOf(Array(200_001).fill(null))).toThrow(/limit of 200000/);
  });
});

describe('actions', () => {
  test.each([
    ['msc go 1.5 list=2', 'f07f7f020101312e350032f7'],
    ['MSC Fire 12 device=3 format=sound', 'f07f030210070cf7'],
    ['msc all-off', 'f07f7f020108f7'],
    ['note 10 36 127; cc 1 7 0\nprogram 16 5', '99247fb00700cf05'],
    ['midi 0x90,0x3c,0x40 F07D01F7', '903c40f07d01f7'],
  ])('%j goes out as %s', (text, bytes) => {
    const show = showOf([cue('01:00:00:00', text)]);
    expect(hex(buildProgram(compileShow(show)).midi.bytes)).toBe(bytes);
    expect(parseActions(formatActions(parseActions(text)))).toEqual(parseActions(text));
  });

  test('take curled quotes and seconds', () => {
    expect(formatActions(parseActions('osc /say “a; b” 2 0.50 1.0;gpio 2 1.5 s'))).toBe(
      'osc /say "a; b" 2 0.5 1.0; gpio 2 1500ms',
    );
  });

  test.each([
    'midi 90 3C',
    'midi 90 3C 40 3E 40',
    'midi F1 00',
    'midi F0 01',
    'midi',
    'note 0 1 1',
    'msc go 1a',
    'msc load',
    'msc go lst=1',
    'osc go',
    'osc /a "b',
    'gpio 1 0',
    'dmx 1',
  ])('refuse %j', (text) => expect(() => parseActions(text)).toThrow(JSON.stringify(text)));
});

describe('the view', () => {
  const waltz = song(
    '01:00:00:00',
    '01:03:00:00',
    { tempos: [{ bpm: 96 }], meters: [{ beats: 3, noteType: 4 }] },
    { name: 'Waltz', offset: '00:00:02:00' },
  );
  const compiled = compileShow(
    showOf(
      [
        cue('01:00:28:00', '', { name: 'C', department: 'Sound' }),
        cue('00:59:00:00', '', { name: 'A', department: 'LX' }),
        { song: 'Waltz', position: '5:1', name: 'B', department: 'lx' },
        cue('02:00:00:00', '', { name: 'D', department: 'LX' }),
      ],
      [waltz],
    ),
  );
  const options = { standbyS: 10, goS: 3, laterCount: 2 };
  const names = (show: typeof compiled, label: string | null) => {
    const { previous, current, next, later } = viewShow(show, label === null ? null : frame(label), options);
    return [previous, current, next, ...later].map((shown) => shown?.name ?? '-').join('');
  };

  test("a song's offset moves its cues, in timecode or in bars", () => {
    expect(compiled.cues.map(({ timecode }) => timecode)).toEqual([
      '00:59:00:00',
      '01:00:09:12',
      '01:00:30:00',
      '02:00:00:00',
    ]);
    expect(['01:00:30:00', '00:59:00:00'].map((now) => timecodeForCue(compiled, frame(now) + 0.5))).toEqual([
      '01:00:28:00',
      '00:59:00:00',
    ]);
  });

  test('has the previous, current, next and later cues', () => {
    expect(
      [null, '00:00:00:00', '01:00:29:24', '01:00:30:00', '03:00:00:00'].map((now) => names(compiled, now)),
    ).toEqual(['--ABC', '--ABC', 'ABCD', 'BCD', 'CD-']);
  });

  test('counts down, through standby and go', () => {
    const next = (now: string) => viewShow(compiled, frame(now) + 0.5, options).next;
    expect(next('01:00:15:00')).toMatchObject({ countdown: '00:00:15:00', warning: 'none', list: 0, index: 0 });
    expect(next('01:00:20:00')).toMatchObject({ toGoS: 9.98, warning: 'standby' });
    expect(next('01:00:29:24')).toMatchObject({ countdown: '00:00:00:01', warning: 'go' });
  });

  test('filters by department, in any case', () => {
    expect(departmentsOf(compiled)).toEqual(['LX', 'Sound']);
    expect(['Lx', 'sound, video', ''].map((wanted) => names(filterShow(compiled, wanted), '01:00:15:00'))).toEqual([
      'ABD',
      '--C',
      'ABCD',
    ]);
  });

  test('shows the song, its time remaining, and bars and beats', () => {
    const music = { bar: 5, beat: 1, tick: 768, bpm: 96, meter: '3/4' };
    expect(viewShow(compiled, frame('01:00:10:00'), options).song).toEqual({
      name: 'Waltz',
      elapsedS: 10,
      remainingS: 170,
      remaining: '00:02:50:00',
      music,
    });
    expect(viewShow(compiled, frame('01:03:00:00'), options).song).toBeNull();
  });

  test('looks across midnight', () => {
    const late = compileShow(showOf([cue('23:59:00:00', '', { name: 'A' }), cue('00:00:05:00', '', { name: 'B' })]));
    expect(['23:58:00:00', '23:59:59:00', '00:00:01:00', '00:01:00:00'].map((now) => names(late, now))).toEqual([
      '--AB',
      '-AB',
      '-AB',
      'AB-',
    ]);
    expect(viewShow(late, frame('23:59:59:00'), options).next?.countdown).toBe('00:00:06:00');
  });

  test('is empty for an empty show', () => expect(names(compileShow(showOf([])), '01:00:00:00')).toBe('---'));
});
