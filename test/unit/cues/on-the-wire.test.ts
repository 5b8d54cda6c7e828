import { describe, expect, test } from 'vitest';
import { Deck } from '../../../src/drivers/audio/deck.js';
import { DIN_BYTE_S, packTime, writeQuarterFrame } from '../../../src/engine/midi/mtc-messages.js';
import { TempoMap } from '../../../src/engine/music/tempo-map.js';
import { formatPosition } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { cue, showOf, showRig, song } from '../../support/shows.js';

const HOUR = 90_000;
const RAMP = {
  tempos: [
    { bpm: 97, ramp: true },
    { bpm: 181, quarters: 16 },
  ],
};
const SONG = song('01:00:00:00', '01:01:00:00', RAMP);
const [QUARTER_FRAMES, CLOCKS, TRANSPORT] = [/^f1/, /^f8/, /^f[2abc]/];
const label = (frame: number) => formatPosition(frame, RATES[25]);
const everyFrame = (from: number, count: number, actions = '') =>
  Array.from({ length: count }, (_, i) => cue(label(from + i), actions));
const hexes = (messages: { hex: string }[]) => messages.map(({ hex }) => hex);

function chase(show: ReturnType<typeof showOf>, locate: string, patch = {}) {
  const deck = new Deck(48_000, { locate, playing: true, rate: '25' });
  return { deck, ...showRig(show, patch, { source: deck }) };
}

function generate(show: ReturnType<typeof showOf>, start: string) {
  const stage = showRig(show, { mode: 'generate', 'generate.start': start });
  stage.rig.command({ command: 'start' });
  return stage;
}

describe('while chasing LTC', () => {
  const run = (show: ReturnType<typeof showOf>) => {
    const stage = chase(show, '00:59:59:00');
    stage.rig.runUntil(9);
    return stage;
  };
  const quarterFrames = () => run(showOf([])).starting(QUARTER_FRAMES);

  test('cues and clocks leave within 1 ms or as the wire comes free, and move no quarter-frame', () => {
    const { midi, starting } = run(showOf(everyFrame(HOUR, 190, 'msc go 1.5 list=2'), [SONG]));
    const map = new TempoMap(RAMP);
    const punctual = (message: (typeof midi)[0], instantS: number) => {
      const before = midi[midi.indexOf(message) - 1];
      const waited = Math.abs(before.atS + (before.hex.length / 2) * DIN_BYTE_S - message.atS) < 1e-6;
      return (
        message.atS > instantS - 1e-4 && (message.atS < instantS + 0.001 || (waited && message.atS < instantS + 0.006))
      );
    };
    const cues = starting(/^f07f7f020101312e350032f7$/);
    expect(cues.map((message, i) => punctual(message, 1 + i / 25))).toEqual(Array(190).fill(true));
    expect(starting(CLOCKS)).toHaveLength(Math.ceil(24 * map.secondsToQuarters(8)));
    expect(starting(CLOCKS).filter((message, i) => !punctual(message, 1 + map.quartersToSeconds(i / 24)))).toEqual([]);
    expect(starting(QUARTER_FRAMES)).toEqual(quarterFrames());
  });

  test('a message too long to fit between quarter-frames delays them by no more than its length', () => {
    const { starting } = run(showOf([cue('01:00:00:00', `midi F0 ${'01'.repeat(48)} F7`)]));
    const clean = quarterFrames();
    const delays = starting(QUARTER_FRAMES).map(({ atS }, i) => atS - clean[i].atS);
    expect(starting(/^f00101/)[0].atS).toBeLessThan(1.001);
    expect(delays.filter((delay) => delay > 1e-9)).toHaveLength(1);
    expect(Math.max(...delays)).toBeLessThan(50 * DIN_BYTE_S);
  });

  test('a hundred messages on one frame all leave in order, between the quarter-frames', () => {
    const { starting } = run(showOf(Array.from({ length: 100 }, (_, i) => cue('01:00:00:00', `note 1 ${i} 1`))));
    expect(hexes(starting(/^90/)).map((hex) => Number.parseInt(hex.slice(2, 4), 16))).toEqual([...Array(100).keys()]);
    expect(starting(QUARTER_FRAMES)).toEqual(quarterFrames());
  });

  test('field rule 4: a frame that decodes as another time fires nothing', () => {
    const { deck, rig, names } = chase(
      showOf([...everyFrame(HOUR + 20, 30), ...everyFrame(2 * HOUR, 60)]),
      '01:00:00:00',
    );
    const build = deck.words.build.bind(deck.words);
    deck.words.build = (word, bytes) => build(word === HOUR + 30 ? word + HOUR : word, bytes);
    rig.runUntil(3);
    expect(rig.status().inputs[0].strays).toBe(1);
    expect(names()).toEqual(everyFrame(HOUR + 20, 30).map(({ name }) => name));
  });

  test('cues fire through freewheel and midnight, and stop with the outputs', () => {
    const { deck, rig, names } = chase(
      showOf(['23:59:59:20', '00:00:00:00', '00:00:01:00', '00:00:03:00'].map((time) => cue(time))),
      '23:59:58:10',
    );
    rig.runUntil(1.2);
    deck.change({ cableA: false });
    rig.runUntil(6);
    expect(names()).toEqual(['23:59:59:20', '00:00:00:00', '00:00:01:00']);
  });

  test('a locate stops the clock, sends the song position, and continues on that sixteenth', () => {
    const { deck, rig, starting } = chase(showOf([], [song('01:00:00:00', '01:01:00:00')]), '00:59:59:00');
    rig.runUntil(2);
    deck.change({ locate: '01:00:30:00' });
    rig.runUntil(3);
    const [start, stop, position, resume, ...others] = starting(TRANSPORT);
    expect([start.hex, stop.hex, position.hex.slice(0, 2), resume.hex, others]).toEqual(['fa', 'fc', 'f2', 'fb', []]);
    const [, low, high] = Buffer.from(position.hex, 'hex');
    const first = starting(CLOCKS).find(({ atS }) => atS > stop.atS);
    const sourceS = (deck.frame - HOUR) / 25 - deck.sample / 48_000 + (first?.atS ?? 0);
    expect(Math.abs(sourceS - (low + 128 * high) / 8)).toBeLessThan(0.0011);
    expect(first?.atS).toBeGreaterThan(resume.atS);
  });
});

test('field rule 13: MTC that starts in mid-sequence fires each cue passed once, and none for starting', () => {
  const { rig, names } = showRig(
    showOf([...everyFrame(HOUR - 30, 30), ...everyFrame(HOUR + 10, 50), cue('01:00:59:00')]),
  );
  const bytes = new Uint8Array(2);
  for (let quarter = 3; quarter < 300; quarter++) {
    writeQuarterFrame(bytes, packTime(HOUR + 2 * (quarter >> 3), RATES[25]), quarter & 7);
    rig.midi.receive([...bytes], quarter / 100);
  }
  rig.runUntil(3);
  expect(names()).toEqual(everyFrame(HOUR + 10, 50).map(({ name }) => name));
});

describe('MIDI clock', () => {
  test('field rule 24: the first clock follows start at once, on the downbeat', () => {
    const { rig, starting } = chase(showOf([], [SONG]), '00:59:59:00');
    rig.runUntil(2);
    const [start, clock] = starting(/^f[28abc]/);
    expect([start.hex, clock.hex]).toEqual(['fa', 'f8']);
    expect(clock.atS - start.atS).toBeLessThan(0.002);
    expect(Math.abs(clock.atS - 1)).toBeLessThan(0.001);
  });

  test('a generator that starts on the downbeat starts from the top, and fires the cue there', () => {
    const { rig, starting, names } = generate(showOf([cue('01:00:00:00')], [SONG]), '01:00:00:00');
    rig.runUntil(1);
    expect(hexes(starting(/^f[abc]/))).toEqual(['fa']);
    expect(Math.abs(starting(CLOCKS)[0].atS - starting(QUARTER_FRAMES)[0].atS)).toBeLessThan(0.001);
    expect(names()).toEqual(['01:00:00:00']);
  });

  test('each song starts and stops its own, at its offset, and one without a tempo map has none', () => {
    const songs = [
      song('23:59:59:00', '00:00:01:00'),
      song('00:00:01:00', '00:00:02:00', { tempos: [{ bpm: 60 }] }),
      song('00:00:02:00', '00:00:03:00', null),
      song('00:00:03:00', '00:00:05:00', {}, { offset: '00:00:01:00' }),
    ];
    const { rig, starting } = chase(showOf([], songs), '23:59:58:00');
    rig.runUntil(8);
    expect(
      starting(TRANSPORT)
        .map(({ hex, atS }) => `${hex} ${atS.toFixed(2)}`)
        .join(),
    ).toBe('fa 1.00,fc 3.00,fa 3.00,fc 4.00,fa 6.00,fc 7.00');
    expect(starting(CLOCKS)).toHaveLength(96 + 24 + 48);
  });

  test('plays on through an edit of the cues, and finds its place again after one of the tempo', () => {
    const { rig, load, starting } = generate(showOf([], [SONG]), '00:59:59:20');
    rig.runUntil(1);
    load(showOf([cue('01:00:30:00')], [SONG]));
    rig.runUntil(2);
    expect(hexes(starting(TRANSPORT))).toEqual(['fa']);
    load(showOf([], [{ ...SONG, tempoMap: { tempos: [{ bpm: 30 }] } }]));
    rig.runUntil(3);
    expect(hexes(starting(TRANSPORT))).toEqual(['fa', 'fc', 'f20400', 'fb']);
  });

  test('stops with the generator, follows a locate while stopped, and stops when muted', () => {
    const { rig, player, starting } = generate(showOf([], [song('01:00:00:00', '01:01:00:00')]), '00:59:59:20');
    rig.runUntil(1);
    rig.command({ command: 'stop' });
    rig.runUntil(2);
    rig.command({ command: 'locate', timecode: '01:00:02:00' });
    rig.runUntil(3);
    rig.command({ command: 'start' });
    rig.runUntil(4);
    player.configure({ ...rig.settings, 'midiclock.mute': true });
    rig.runUntil(5);
    expect(hexes(starting(TRANSPORT))).toEqual(['fa', 'fc', 'f20600', 'f21000', 'fb', 'fc']);
    expect(starting(CLOCKS).filter(({ atS }) => (atS > 1.05 && atS < 3) || atS > 4.01)).toEqual([]);
  });

  test('past the last song position, it sends the tempo alone', () => {
    const { rig, starting } = generate(showOf([], [song('01:00:00:00', '02:00:00:00')]), '01:40:00:00');
    rig.runUntil(1);
    expect([starting(TRANSPORT), starting(CLOCKS).length > 40]).toEqual([[], true]);
  });
});
