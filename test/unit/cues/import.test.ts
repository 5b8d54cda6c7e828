import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileShow } from '../../../src/engine/cues/compile.js';
import { InputError } from '../../../src/engine/errors.js';
import { TempoMap } from '../../../src/engine/music/tempo-map.js';
import { formatPosition } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { exportCsv, exportJson } from '../../../src/media/cues/export.js';
import { importShow } from '../../../src/media/cues/import.js';
import { marker, midiFile, offset, tempo } from '../../support/midi-files.js';
import { cue, showOf, song } from '../../support/shows.js';

const read = (file: string | Buffer, options = {}) => importShow(Buffer.from(file), '', options);
const cuesOf = (file: string | Buffer, options = {}) => compileShow(read(file, options).show).cues;
const listed = (file: string | Buffer, options = {}) =>
  cuesOf(file, options).map(({ timecode, cue }) => `${timecode} ${cue.name}`);
const AUDITION = 'Name\tStart\tDuration\tTime Format\tType\tDescription\n';

describe('tables', () => {
  test.each([
    'Timecode,Name\n00:01:30:12,Verse',
    'Act 1\n\nQ;TC In;TC Out;Cue Name\n1;0:01:30:12;0:02:00:00;Verse',
    'Cue\tTime\nVerse\t1:30.5',
    'Cue,Time,Description\nLX 1,90.5,Verse',
    'Zeit;Bezeichnung\n90,5;Verse',
    'label,time (ms)\nVerse,"90,500"',
    'Frame,Marker\n2262,Verse',
    'TC,Title\n00013012,Verse',
    'Timecode,Name\n00.01.30.12,Verse',
    'Start,Name\n"00:01:30,480",Verse',
    'Start,Name\n90.5 sec,Verse',
    'Start,Name\n００:０１:３０:１２,Verse',
    'When,Thing\n00:01:30:12,Verse',
    '00:01:30:12,Verse',
    '7,Verse,00:01:30:12',
    '[01:30.5] - Verse',
    '#,Name,Start,End,Length\nM1,Verse,1:30.500,,',
    `${AUDITION}Verse\t3991050\t0\t44100 Hz\tCue\t`,
    `${AUDITION}Verse\t00:01:30:12\t00:00:00:00\t25 fps\tCue\t`,
    'Marker Name\tDescription\tIn\tOut\tDuration\tMarker Type\nVerse\tx\t00:01:30:12\t00:01:30:12\t00:00:00:00\tComment',
    '#,Reel,Source In,Source Out,Record In,Record Out,Name\n1,A,05:00:00:00,05:00:01:00,00:01:30:12,00:01:31:12,Verse',
    'editor\t00:01:30:12\tV1\tred\tVerse\t1',
    '90,500000\t95,000000\tVerse\n\\\t100,000000\t200,000000',
    '[{"Start": 90.5, "Label": "Verse"}]',
    '// Act 1\n{"format": "timekeeper-show", "version": "1", "rate": 25, "lists": [{"cues": [{"timecode": "00:01:30:12", "name": "Verse"},]}]}',
  ])('reads %j', (text) => {
    expect(listed(text)).toEqual(['00:01:30:12 Verse']);
    expect(read(text).problems).toEqual([]);
  });

  test('a time in seconds falls in the frame that holds it, exactly', () => {
    expect(listed('time,name\n1.16,a\n1.159999,b')).toEqual(['00:00:01:03 b', '00:00:01:04 a']);
    expect(listed('time,name\n1:00:00.000,a', { rate: RATES['29.97'] })).toEqual(['00:59:56:12 a']);
  });

  test('the column as a whole decides the decimal mark, and what three fields mean', () => {
    expect(listed('time;name\n1.234;b\n0,5;a')).toEqual(['00:00:00:12 a', '00:20:34:00 b']);
    expect(listed('time;name\n1,234;a')).toEqual(['00:00:01:05 a']);
    expect(listed('Timecode,Name\n01:00:00,a\n7:30 PM,b', { rate: RATES['23.976'] })).toEqual([
      '01:00:00:00 a',
      '19:30:00:00 b',
    ]);
  });

  test('reads back the lines of `cues --json`', () => {
    expect(listed('{"timecode":"00:00:01:00","name":"a//"}\n{"timecode":"00:00:02:00","name":"b"}\n')).toEqual([
      '00:00:01:00 a//',
      '00:00:02:00 b',
    ]);
  });

  test('labels suggest a rate if none is given', () => {
    expect(['00:00:00:24', '00:00:00:29', '00:01:00;02'].map((time) => read(`${time},a`).show.rate)).toEqual([
      '25',
      '30',
      '29.97df',
    ]);
  });

  test('reads every detail, and tells actions from stage directions', () => {
    const [{ cue }] = cuesOf('Q,Time,Name,Dept,Color,Notes,Action\n1.5,1,"Go, now",LX,Red,slow,gpio 1');
    const actions = [{ type: 'gpio', contact: 1, ms: 100 }];
    expect(cue).toEqual({
      number: '1.5',
      timecode: '00:00:01:00',
      name: 'Go, now',
      department: 'LX',
      colour: '#ff0000',
      note: 'slow',
      actions,
    });
    expect(listed('Time,Action\n1,Fade to black')).toEqual(['00:00:01:00 Fade to black']);
  });

  test('names the line of each row that it leaves out', () => {
    const text =
      'Name,Time,Actions\na,00:00:01:00\n\nb,00:00:01:25\nACT TWO\nc,-1\nd,25:00:00:00\ne,2,midi 90\nTotal,3';
    const { problems, show } = read(text, { rate: RATES[25] });
    expect(problems.map(({ line }) => line)).toEqual([4, 5, 6, 7, 8, 9]);
    expect(problems[0].message).toMatch(/frames end at 24/);
    expect(show.lists[0].cues).toHaveLength(1);
  });

  test('asks, rather than guesses, for a unit or a tempo', () => {
    const [samples, bars] = ['#,Name,Start\nM1,a,48000\nM2,b,480000', '#,Name,Start\nM1,a,5.2.50'];
    expect(() => read(samples)).toThrow(/give its unit/);
    expect(listed(samples, { unit: 'samples' })).toEqual(['00:00:01:00 a', '00:00:10:00 b']);
    expect(read(bars).problems[0].message).toMatch(/bars and beats/);
    expect(listed(bars, { tempoMap: new TempoMap() })).toEqual(['00:00:08:18 a']);
  });
});

describe('edit lists', () => {
  const event = (number: string, recordIn: string, kind = 'C') =>
    `${number}  AX  V  ${kind}  10:00:00:00 10:00:01:00 ${recordIn} 02:00:00:00\n`;

  test('each edit is a cue, and a transition is one edit', () => {
    const text = `TITLE: Reel 1\nFCM: DROP FRAME\n${event('001', '01:00:00:00')}* FROM CLIP NAME: Open\n${event('002', '01:00:05:00')}${event('002', '01:00:05:00', 'D 025')}003 AX V C 10:00\n`;
    expect(listed(text)).toEqual(['01:00:00;00 Open', '01:00:05;00 AX']);
    expect([read(text).show.name, read(text).problems.map(({ line }) => line)]).toEqual(['Reel 1', [7]]);
  });

  test('markers take the place of edits', () => {
    const text = `${event('001', '01:00:00:00')}*LOC: 1:00:01:00 GREEN  Sc 1\n* LOC: 01:00:02:00 Hit it\n${event('002', '01:00:03:00')}soft |C:ResolveColorBlue |M:Drop |D:1\n`;
    expect(listed(text)).toEqual(['01:00:01:00 Sc 1', '01:00:02:00 Hit it', '01:00:03:00 Drop']);
    expect(cuesOf(text).map(({ cue }) => cue.colour + cue.note)).toEqual(['#00ff00', '', '#0000ffsoft']);
    expect(listed(text, { edits: true })).toHaveLength(2);
  });
});

test('Pro Tools markers, in any time format, with tabs and line breaks in their text', () => {
  const text = [
    'SESSION NAME:\tMix\nSAMPLE RATE:\t96000.000000\nSESSION START TIMECODE:\t23:59:59;00\nTIMECODE FORMAT:\t29.97 Drop Frame\n',
    'M A R K E R S  L I S T I N G',
    '#   \tLOCATION \tTIME REFERENCE \tUNITS \tNAME      \tCOMMENTS',
    '1   \t00:00:05;10.50\t3|1\tTicks\tTwo\tparts \tsee',
    '    \t    \t    \t    \t    \talso',
    '2   \t2|1\t192192\tSamples\t"Quoted   \t',
    '3   \t0:03.003\t2|3\tTicks\tClock     \t',
    '4   \t9|1\t9|1\tTicks\tBars      \t',
  ].join('\n');
  expect(listed(text)).toEqual(['00:00:01;00 "Quoted', '00:00:02;00 Clock', '00:00:05;10 Two\tparts']);
  expect([cuesOf(text)[2].cue.note, read(text).problems.map(({ line }) => line)]).toEqual(['see\nalso', [12]]);
});

test('a MIDI file gives a song with its tempo map, and markers in bars', () => {
  const file = midiFile([[offset(25, 1, 5), tempo(0, 60), marker(1920, 'Verse')]]);
  expect(cuesOf(file)[0]).toMatchObject({ timecode: '01:00:04:05', cue: { position: '2:1:0', name: 'Verse' } });
  expect(listed(file, { rate: RATES[30] })).toEqual(['01:00:04:06 Verse']);
  expect(listed(midiFile([[marker(1000, 'x')]], { framesPerSecond: 25, ticksPerFrame: 40 }))).toEqual([
    '00:00:01:00 x',
  ]);
});

describe('exports', () => {
  const text = fc
    .oneof(
      fc.string({ unit: fc.constantFrom(...`ab1'"=-,;:|\n\t é`) }),
      fc.constantFrom('*LOC: 01:00:00:00', 'a\nFCM: x', 'Total', 'Name', 'MThd'),
    )
    .map((value) => value.trim());
  const actions = fc.constantFrom(
    '',
    'msc go 1 list=2 device=3',
    'osc 2 /a "x;\\"y" 1.0 0 false; gpio 1',
    'midi 90 01 02 C0 05',
  );
  const anyCue = fc.tuple(
    fc.nat(2_000_000),
    fc.boolean(),
    actions,
    fc.record({ number: text, name: text, department: text, note: text, colour: fc.constantFrom('', '#00ff7f') }),
  );
  const tempoMap = {
    startSeconds: 0.25,
    tempos: [
      { bpm: 90, ramp: true },
      { bpm: 133.3, quarters: 7 },
    ],
  };

  test('come back as they were', () => {
    fc.assert(
      fc.property(
        fc.array(anyCue, { minLength: 1 }),
        fc.boolean(),
        fc.constantFrom('24', '29.97df', '50'),
        (rows, hasSong, rate) => {
          const cues = rows.map(([frame, inBars, actions, details]) => {
            const { timecode, ...rest } = cue(formatPosition(frame, RATES[rate]), actions, details);
            return hasSong && inBars
              ? { ...rest, song: '=A', position: `${(frame % 99) - 2}:2:7` }
              : { ...rest, timecode };
          });
          const show = showOf(
            cues,
            hasSong ? [song('01:00:00:00', '02:00:00:00', tempoMap, { name: '=A', offset: '-00:00:01:02' })] : [],
            rate,
          );
          expect(read(exportJson(show)).show).toEqual(show);
          expect(read(exportCsv(show))).toMatchObject({ show, problems: [] });
        },
      ),
      { numRuns: 100 },
    );
  });

  test('keep a name that looks like a formula as text', () => {
    expect(exportCsv(showOf([cue('01:00:00:00', '', { name: '=cmd|calc' })]))).toContain(",'=cmd|calc,");
  });
});

describe('bad files', () => {
  test.each([
    ['', /empty/],
    ['Dear all,\nthanks', /no column of times/],
    ['{"format": "timekeeper-show",\n oops}', /line 2: this is not valid JSON/],
    [`time,name\n${'1,a\n'.repeat(1500)}${'?,b\n'.repeat(1001)}`, /more than 1000 rows .* line 1502/],
    [Buffer.alloc(32 * 2 ** 20 + 1), /limit of 32 MiB/],
  ])('case %# is refused with its cause', (file, message) => expect(() => read(file)).toThrow(message));

  test('any jumble is read or refused, and never crashes', () => {
    const pieces = [
      'time',
      'name',
      'bar',
      'rate',
      'Time Format',
      'bars',
      'fps',
      '\n',
      '\n',
      ',',
      '\t',
      ';',
      '"',
      '1',
      '0',
      '1.5',
      '01:00:00:00',
      '1|1',
      '5.1.00',
      ':',
      ' ',
      '-',
      'e99',
      '*LOC: ',
      '[{',
      '}]',
      'SESSION NAME:',
      'M A R K E R S  L I S T I N G',
    ];
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' }), (text) => {
        try {
          compileShow(read(text, { tempoMap: new TempoMap() }).show);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 1000 },
    );
  });
});
