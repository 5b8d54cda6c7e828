// What `--demo` plays on a box with no show: three short songs from the deck's 10:00:00:00.
import { parseActions } from '../../engine/cues/action-text.js';
import { checkShow } from '../../engine/cues/check-show.js';
import { SHOW_FORMAT, SHOW_VERSION, type Show } from '../../engine/cues/show.js';

const COLOURS: Readonly<Record<string, string>> = { LX: '#ffbf00', Video: '#4da3ff', Sound: '#3ecf8e', FX: '#ff6b6b' };

const SONGS = [
  { name: 'Overture', start: '10:00:00:00', end: '10:01:30:00', tempoMap: { startSeconds: 4, tempos: [{ bpm: 120 }] } },
  {
    name: 'Harbour Waltz',
    start: '10:01:30:00',
    end: '10:03:30:00',
    tempoMap: { startSeconds: 5, tempos: [{ bpm: 96 }], meters: [{ beats: 3, noteType: 4 }] },
  },
  {
    name: 'Finale',
    start: '10:03:30:00',
    end: '10:05:30:00',
    tempoMap: {
      startSeconds: 5,
      tempos: [
        { bpm: 100, ramp: true },
        { bpm: 140, quarters: 128 },
      ],
    },
  },
];

/** A timecode or a song and a bar; department; name; actions; note. */
const CUES: readonly (readonly [string | readonly [string, number], string, string, string, string?])[] = [
  ['10:00:02:00', 'LX', 'House to half', 'msc go 1'],
  ['10:00:15:00', 'LX', 'House out', 'msc go 2', 'Wait for the doors to close'],
  [['Overture', 13], 'Video', 'Title card', 'note 1 60 127'],
  [['Overture', 21], 'LX', 'Band reveal', 'msc go 4'],
  ['10:01:00:00', 'FX', 'Haze on', 'gpio 1 2s'],
  ['10:01:20:00', 'Sound', 'Vocal mics open', 'program 1 2'],
  [['Harbour Waltz', 1], 'LX', 'Moonlight', 'msc go 7'],
  [['Harbour Waltz', 17], 'Video', 'Waves', 'note 1 62 127'],
  [['Harbour Waltz', 33], 'LX', 'Lanterns', 'msc go 9', 'Follow spot picks up stage left'],
  ['10:03:15:00', 'Sound', 'Long reverb', 'program 1 3'],
  [['Finale', 1], 'LX', 'Full stage', 'msc go 11'],
  [['Finale', 33], 'FX', 'Confetti', 'gpio 2 500ms'],
  ['10:05:20:00', 'LX', 'Blackout', 'msc go 13'],
];

export function demoShow(): Show {
  const cues = CUES.map(([time, department, name, actions, note], i) => ({
    number: i + 1,
    name,
    department,
    colour: COLOURS[department],
    note,
    actions: parseActions(actions),
    ...(typeof time === 'string' ? { timecode: time } : { song: time[0], position: `${time[1]}:1:0` }),
  }));
  const lists = [{ name: 'Main', cues }];
  return checkShow({ format: SHOW_FORMAT, version: SHOW_VERSION, name: 'Demo show', rate: '25', songs: SONGS, lists });
}
