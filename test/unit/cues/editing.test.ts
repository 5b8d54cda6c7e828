import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkShow } from '../../../src/engine/cues/check-show.js';
import { compileShow } from '../../../src/engine/cues/compile.js';
import { applyEdits, checkEdits, mergeShows, undoingOf, withRate } from '../../../src/engine/cues/edits.js';
import { ShowConflict } from '../../../src/engine/cues/show.js';
import { positionForCue, startsOf } from '../../../src/engine/cues/view.js';
import { InputError } from '../../../src/engine/errors.js';
import { TempoMap } from '../../../src/engine/music/tempo-map.js';
import { formatTempoText, parseTempoText } from '../../../src/engine/music/tempo-text.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { buildProgram } from '../../../src/media/cues/program.js';
import { ProgramStore } from '../../../src/runtime/show/program-store.js';
import { cue, showOf, song } from '../../support/shows.js';
import { frameOf } from '../../support/studio/player.js';

const SHOW = showOf(
  [cue('01:00:01:00'), cue('01:00:02:12', 'msc go 1'), { name: 'Chorus', song: 'A', position: '5:1:0' }],
  [song('01:00:00:00', '01:02:00:00', {}, { name: 'A', offset: '-00:00:01:05' })],
);
const [first, second] = SHOW.lists[0].cues;
const edit = (show, ...edits) => checkShow(applyEdits(show, checkEdits(edits)));
const inMain = (was, now, index?: number) => ({ kind: 'cue', list: 'Main', was, now, index });

describe('edits', () => {
  test.each([
    ['a change', [inMain(first, { ...first, name: 'New' }, 0)]],
    ['a removal', [inMain(second, null, 1)]],
    [
      'a move to a new list',
      [
        { kind: 'list', was: null, now: { name: 'B', cues: [] } },
        inMain(first, null, 0),
        { ...inMain(null, first), list: 'B' },
      ],
    ],
    [
      'new names',
      [
        { kind: 'listName', was: 'Main', now: 'LX' },
        { kind: 'showName', was: '', now: 'Tour' },
      ],
    ],
    [
      'a renamed song, which its cues follow,',
      [{ kind: 'song', was: SHOW.songs[0], now: { ...SHOW.songs[0], name: 'B' } }],
    ],
  ])('%s can be undone exactly', (_, edits) => {
    const changed = edit(SHOW, ...edits);
    expect(changed).not.toEqual(SHOW);
    expect(edit(changed, ...undoingOf(edits))).toEqual(SHOW);
  });

  test("two editors may change different cues, but not overwrite each other's", () => {
    const shifted = edit(SHOW, inMain(first, null, 0));
    const both = edit(shifted, inMain(second, { ...second, name: 'Mine' }, 1));
    expect(both.lists[0].cues.map(({ name }) => name)).toEqual(['Mine', 'Chorus']);
    expect(() => edit(both, inMain(second, { ...second, name: 'Theirs' }, 0))).toThrow(ShowConflict);
  });

  test('any JSON is applied or refused, and never crashes', () => {
    const item = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(first, SHOW.songs[0], SHOW.lists[0], 'Main'));
    const kind = fc.constantFrom('cue', 'song', 'list', 'listName', 'showName');
    const edits = fc.array(fc.record({ kind, list: fc.constant('Main'), was: item, now: item }), { maxLength: 3 });
    fc.assert(
      fc.property(edits, (given) => {
        try {
          edit(SHOW, ...given);
        } catch (error) {
          expect(error instanceof InputError || error instanceof ShowConflict, error.stack).toBe(true);
        }
      }),
    );
  });

  test('another rate keeps each part of a second, also for a show that is added', () => {
    const carried = checkShow(withRate(SHOW, RATES[30]));
    expect([carried.lists[0].cues[1].timecode, carried.songs[0].offset]).toEqual(['01:00:02:14', '-00:00:01:06']);
    const merged = checkShow(mergeShows(SHOW, showOf([cue('02:00:00:25')], [], '50')));
    expect(merged.lists[0].cues.at(-1).timecode).toBe('02:00:00:12');
  });

  test('the present time in bars allows for the offset, and the show can be run from each song', () => {
    const compiled = compileShow(SHOW);
    expect(positionForCue(compiled, 'A', frameOf('01:00:06:20'))).toBe('5:1:0');
    expect(startsOf(compiled)).toEqual([
      { name: 'First cue', timecode: '00:59:59:20' },
      { name: 'A', timecode: '01:00:00:00' },
    ]);
  });
});

describe('a typed tempo map', () => {
  test('is read as people write it', () => {
    expect(parseTempoText('Bar 1: 96,5 bpm, 3/4\n\n5 4/4\n6:3 100 ramp\n30s 140', 2)).toEqual({
      startSeconds: 2,
      tempos: [{ bpm: 96.5 }, { bpm: 100, ramp: true, quarters: 18 }, { bpm: 140, seconds: 30 }],
      meters: [
        { beats: 3, noteType: 4 },
        { beats: 4, noteType: 4, bar: 5 },
      ],
    });
    expect(parseTempoText(' \n', 0)).toBeNull();
  });

  test.each([
    ['120', /line 1: give a bar/],
    ['1 120\n9 fast', /line 2: "fast"/],
    ['1 120\n\n9 3/5', /line 3: .*noteType/],
    ['2:2 3/4', /line 1: a meter starts a bar/],
  ])('%j is refused with its line', (text, message) => expect(() => parseTempoText(text, 0)).toThrow(message));

  test('comes back from its text with the same times', () => {
    const tempo = fc.record({
      bpm: fc.double({ min: 20, max: 300, noNaN: true }),
      ramp: fc.boolean(),
      gap: fc.integer({ min: 1, max: 9000 }),
    });
    fc.assert(
      fc.property(
        fc.array(tempo, { minLength: 1, maxLength: 6 }),
        fc.constantFrom(960, 7, 1),
        (changes, perQuarter) => {
          let ticks = 0;
          const tempos = changes.map(({ gap, ...rest }, i) => {
            ticks += gap;
            return i === 0 ? rest : { ...rest, quarters: ticks / perQuarter };
          });
          const map = new TempoMap({
            tempos,
            meters: [
              { beats: 7, noteType: 8 },
              { beats: 3, noteType: 4, bar: 3 },
            ],
          });
          const back = new TempoMap(parseTempoText(formatTempoText(map), 0));
          expect(back.positionToSeconds('9000:2:0')).toBe(map.positionToSeconds('9000:2:0'));
        },
      ),
    );
  });
});

test("a program's memory is used again only after the wire thread has left it", () => {
  const store = new ProgramStore<string>();
  const add = (revision: number) => store.add(buildProgram(compileShow(SHOW), revision), `note ${revision}`);
  const [old, next] = [add(1), add(2)];
  expect(structuredClone(old).midi.bytes).toEqual(buildProgram(compileShow(SHOW)).midi.bytes);
  [old.usedS[0], next.usedS[0]] = [100, 101];
  store.sweep();
  expect([add(3).usedS.buffer === old.usedS.buffer, store.noteOf(1)]).toEqual([false, 'note 1']);
  next.usedS[0] = 110;
  store.sweep();
  expect([add(4).usedS.buffer === old.usedS.buffer, store.noteOf(1), store.noteOf(3)]).toEqual([
    true,
    undefined,
    'note 3',
  ]);
});
