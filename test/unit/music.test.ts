import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Conductor } from '../../src/engine/music/conductor.js';
import { MusicalPosition } from '../../src/engine/music/position.js';
import { lastAtOrBefore } from '../../src/engine/music/search.js';
import { TempoMap } from '../../src/engine/music/tempo-map.js';
import { Timecode } from '../../src/engine/timecode/timecode.js';

const { parse } = MusicalPosition;
const meter = (beats: number, noteType: number, lock = {}) => ({ beats, noteType, ...lock });
const RAMP = new TempoMap({
  tempos: [
    { bpm: 120, ramp: true },
    { bpm: 180, quarters: 16 },
  ],
});

const anyTempo = fc.record({
  bpm: fc.integer({ min: 30, max: 300 }),
  noteType: fc.constantFrom(2, 4, 8),
  ramp: fc.boolean(),
});
const anyMeter = fc.record({ beats: fc.integer({ min: 1, max: 13 }), noteType: fc.constantFrom(2, 4, 8, 16) });
const anyMap = fc
  .record({
    tempos: fc.array(fc.tuple(anyTempo, fc.boolean(), fc.integer({ min: 1, max: 20 })), { minLength: 1, maxLength: 6 }),
    meters: fc.array(anyMeter, { minLength: 1, maxLength: 5 }),
  })
  .map(({ tempos, meters }) => {
    let map = new TempoMap({
      tempos: [tempos[0][0]],
      meters: meters.map((m, i) => (i ? { ...m, bar: 1 + 3 * i } : m)),
    });
    let [seconds, quarters] = [0, 0];
    for (const [tempo, audioLocked, length] of tempos.slice(1)) {
      map = map.withTempo({
        ...tempo,
        ...(audioLocked ? { seconds: seconds + length } : { quarters: quarters + length }),
      });
      seconds = audioLocked ? seconds + length : map.quartersToSeconds(quarters + length);
      quarters = map.secondsToQuarters(seconds);
    }
    return map;
  });

describe('positions', () => {
  test.each([
    ['1:1:960:240', '1:2:1:0'],
    ['1:5:0:0', '2:1:0:0'],
    ['1:4:0:0', '1:4:0:0'],
    ['3|2', '3:2:0:0'],
  ])('%s carries to %s', (text, expected) => expect(`${parse(text).normalize()}`).toBe(expected));

  test('borrow, compare, and count eighths in 6/8', () => {
    expect(`${parse('2').add({ subticks: -1 })}`).toBe('1:4:959:239');
    expect(`${parse('1').add({ beats: -1 })}`).toBe('0:4:0:0');
    expect(`${parse('1:6:480').normalize(meter(6, 8))}`).toBe('2:1:0:0');
    expect([parse('2').compare(parse('1:4:959')), parse('1:1:0').compare(parse('1:1:0:1'))]).toEqual([1, -1]);
  });

  test.each(['', '1:0', '1.5', '1:2:3:4:5', '1:-1'])('refuses %j', (text) => {
    expect(() => parse(text)).toThrow(/not a musical position/);
  });
});

describe('the conductor', () => {
  test('defaults to 120 in 4/4 at 30 fps', () => {
    expect(`${new Conductor().clockToPosition(1e9)}`).toBe('1:3:0:0');
    expect(`${new Conductor().positionToTimecode('1:2')}`).toBe('00:00:00:15');
  });

  test('follows its maps, from the position and timecode at clock zero', () => {
    const tempoMap = new TempoMap({ tempos: [{ bpm: 96 }], meters: [meter(3, 4)] });
    expect(new Conductor({ tempoMap }).positionToClock('5:1')).toBe(7.5e9);
    expect(`${new Conductor({ tempoMap }).positionToTimecode('5:1')}`).toBe('00:00:07:15');
    const late = new Conductor({ tempoMap, position: '5:1', timecode: '01:00:00:00', rate: '25' });
    expect(`${late.timecodeToPosition('01:00:15:00')}`).toBe('13:1:0:0');
  });

  test('every frame comes back through the clock', () => {
    const rates = fc.constantFrom('23.976', '25', '29.97df', '30', '59.94');
    fc.assert(
      fc.property(rates, fc.nat(2_000_000), (rate, frame) => {
        const conductor = new Conductor({ rate, timecode: '01:00:00:07' });
        const clockNs = conductor.timecodeToClock(Timecode.fromFrames(frame, rate));
        expect([conductor.clockToTimecode(clockNs).frames, conductor.clockToTimecode(clockNs - 2).frames]).toEqual([
          frame,
          frame - 1,
        ]);
      }),
    );
  });
});

describe('ramps', () => {
  test('120 to 180 over four bars', () => {
    expect(RAMP.positionToSeconds('3')).toBeCloseTo(3.570297, 6);
    expect(RAMP.positionToSeconds('5')).toBeCloseTo(6.487442, 6);
    expect(RAMP.tempoAt(RAMP.positionToSeconds('3')).bpm).toBeCloseTo(150, 9);
    expect(RAMP.secondsAtTempo(150)).toBeCloseTo(3.570297, 6);
    expect(RAMP.secondsAtTempo(90)).toBeUndefined();
  });

  test('agree with numerical integration, whether they end at a time or in music', () => {
    const simpson = (f: (x: number) => number, end: number, steps = 2000) => {
      let sum = f(0) + f(end);
      for (let i = 1; i < steps; i++) sum += f((end * i) / steps) * (i % 2 ? 4 : 2);
      return (sum * end) / steps / 3;
    };
    fc.assert(
      fc.property(anyTempo, anyTempo, fc.integer({ min: 1, max: 200 }), fc.nat(100), (from, to, length, percent) => {
        const [v0, v1] = [from, to].map(({ bpm, noteType }) => bpm / 15 / noteType);
        const part = (length * percent) / 100;
        const map = (lock: object) =>
          new TempoMap({
            tempos: [
              { ...from, ramp: true },
              { ...to, ...lock },
            ],
          });
        const quarters = simpson((t) => v0 * (v1 / v0) ** (t / length), part);
        expect(map({ seconds: length }).secondsToQuarters(part)).toBeCloseTo(quarters, 6);
        const seconds = simpson((q) => 1 / (v0 + ((v1 - v0) * q) / length), part);
        expect(map({ quarters: length }).quartersToSeconds(part)).toBeCloseTo(seconds, 5);
      }),
    );
  });

  test('run backwards before the first meter, where beats are negative', () => {
    expect(RAMP.tempoAt(-16).bpm).toBeCloseTo(120 / Math.E, 9);
    expect(RAMP.quartersToBeats(RAMP.secondsToQuarters(-1))).toBeCloseTo(32 * Math.expm1(-1 / 16), 9);
    expect(`${new TempoMap().secondsToPosition(-0.5)}`).toBe('0:4:0:0');
  });
});

describe('tempo maps', () => {
  test('positions, beats, samples and seconds round-trip', () => {
    fc.assert(
      fc.property(anyMap, fc.nat(200 * 230_400), (map, subticks) => {
        const quarters = subticks / 230_400;
        const position = map.quartersToPosition(quarters);
        const conductor = new Conductor({ tempoMap: new TempoMap(JSON.parse(JSON.stringify(map))) });
        expect(map.positionToQuarters(`${position}`)).toBeCloseTo(quarters, 9);
        expect(conductor.clockToPosition(conductor.positionToClock(position))).toEqual(position);
        expect(map.beatsToQuarters(map.quartersToBeats(quarters))).toBeCloseTo(quarters, 9);
        expect(map.quartersToSamples(map.samplesToQuarters(subticks, 44_100), 44_100)).toBe(subticks);
      }),
    );
  });

  test('after an edit, audio locks keep their time and music locks their place', () => {
    const map = new TempoMap({
      tempos: [{ bpm: 120 }, { bpm: 60, quarters: 8 }, { bpm: 240, seconds: 12 }],
      meters: [meter(4, 4), meter(3, 4, { seconds: 12 }), meter(6, 8, { bar: 9 })],
    });
    expect([map.quartersToSeconds(8), `${map.secondsToPosition(12)}`]).toEqual([4, '5:1:0:0']);
    const slower = map.withTempo({ bpm: 80 });
    expect([slower.quartersToSeconds(8), slower.secondsToQuarters(12)]).toEqual([6, 14]);
    expect(['4:2', '5:1', '9:2'].map((place) => slower.positionToQuarters(place))).toEqual([13, 14, 26.5]);
    expect([slower.tempoAt(11.9).bpm, slower.tempoAt(12).bpm]).toEqual([60, 240]);
    expect(slower.withoutTempo(1).withoutMeter(1).positionToSeconds('5')).toBe(12);
  });

  test('the first tempo and meter move together, and audio-locked tempos before them are inactive', () => {
    const moved = new TempoMap({ tempos: [{ bpm: 120 }, { bpm: 60, seconds: 2 }] }).withStart(3);
    expect([moved.positionToSeconds('1'), moved.positionToSeconds('2')]).toEqual([3, 5]);
    expect(moved.withStart(0).positionToSeconds('3')).toBe(6);
  });

  test('dragging a beat stretches the tempo before it, and no other', () => {
    const map = new TempoMap({ tempos: [{ bpm: 120 }, { bpm: 100, quarters: 4 }, { bpm: 90, quarters: 8 }] });
    expect(map.dragBeat(8, 6).tempos.map(({ bpm }) => Math.round(bpm * 1e6) / 1e6)).toEqual([120, 60, 90]);
    expect(() => map.dragBeat(8, 1.5)).toThrow(/no tempo brings 3:1:0 to 1.5 s/);
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 90, max: 200 }), (quarters, percent) => {
        const seconds = (RAMP.quartersToSeconds(quarters) * percent) / 100;
        expect(RAMP.dragBeat(quarters, seconds).quartersToSeconds(quarters)).toBeCloseTo(seconds, 8);
      }),
    );
  });

  test('snaps to bars, beats and parts of a quarter', () => {
    const map = new TempoMap({ meters: [meter(5, 8), meter(3, 4, { bar: 2 })] });
    expect([-1, 1, 4, 0].map((division) => map.snap(1.3, division))).toEqual([2.5, 1.5, 1.25, 1.3]);
    expect([map.snap(3.6, 1, 'floor'), map.snap(3.6, 1, 'ceil'), map.snap(3.5, 1, 'ceil')]).toEqual([3.5, 4.5, 3.5]);
    expect([map.snap(2.45, 3), map.snap(-0.2, -1, 'floor')]).toEqual([2.5, -2.5]);
  });

  test('rounds a length once', () => {
    const map = new TempoMap({ tempos: [{ bpm: 60 }] });
    expect([
      map.quartersToSamples(0.04, 10),
      map.quartersToSamples(0.16, 10),
      map.samplesBetween(0.04, 0.16, 10),
    ]).toEqual([0, 2, 1]);
  });

  test('names a section that cannot be used', () => {
    expect(() => new TempoMap({ tempos: [{ bpm: 120 }, { bpm: 0, quarters: 4 }] })).toThrow(/tempo 2: bpm/);
    expect(() => new TempoMap({ tempos: [{ bpm: 120 }, { bpm: 90 }] })).toThrow(/tempo 2: .* one place/);
    expect(() => new TempoMap({ meters: [meter(4, 3)] })).toThrow(/meter 1: noteType/);
    const crossed = [
      { bpm: 60, ramp: true },
      { bpm: 240, seconds: 4 },
      { bpm: 60, quarters: 5 },
    ];
    expect(() => new TempoMap({ tempos: crossed })).toThrow(/tempos 2 and 3 cannot both/);
  });

  test('100,000 changes stay exact, and a look-up reads 17 of them', () => {
    const tempos = Array.from({ length: 100_000 }, (_, i) => ({ bpm: i % 2 ? 100 : 150, ...(i && { quarters: i }) }));
    expect(new TempoMap({ tempos }).quartersToSeconds(100_000)).toBeCloseTo(50_000, 6);
    let reads = 0;
    const counted = new Proxy([], { get: (_, key) => (key === 'length' ? 100_000 : ++reads && Number(key)) });
    expect(lastAtOrBefore(counted, 77_777.5)).toBe(77_777);
    expect(reads).toBeLessThanOrEqual(17);
  });
});
