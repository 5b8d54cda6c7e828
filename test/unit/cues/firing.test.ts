import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptyTimeline, positionAt } from '../../../src/engine/sync/timeline.js';
import { formatPosition, framesPerDay } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../../../src/engine/timecode/rate.js';
import { cue, recordingPlayer, showOf, song } from '../../support/shows.js';

const at = (frame: number, actions = '') => cue(formatPosition(frame, RATES[25]), actions, { name: `${frame}` });

/** A player on a timeline that the test moves by hand. */
function stage(cues: object[], songs: object[] = [], rate: Rate = RATES[25]) {
  const recording = recordingPlayer(showOf(cues, songs));
  const moment = { timeline: { ...emptyTimeline(), rate }, nowS: 0 };
  recording.clock.nowS = () => moment.nowS;
  const { player } = recording;
  const position = () => positionAt(moment.timeline, moment.nowS);
  const wait = (seconds: number) => {
    const endS = moment.nowS + seconds;
    for (player.service(moment); moment.nowS < endS; player.service(moment)) {
      moment.nowS = Math.max(moment.nowS, Math.min(player.dueS, moment.nowS + 0.02, endS));
    }
  };
  const move = (frame: number, speed: number, seconds: number) => {
    const { timeline, nowS } = moment;
    const motion = speed ? 'running' : 'parked';
    Object.assign(timeline, { motion, frame, atS: nowS, sinceS: nowS, epoch: timeline.epoch + 1 });
    timeline.framesPerSecond = speed * framesPerSecond(rate);
    wait(seconds);
  };
  return { ...recording, moment, position, wait, move };
}

describe('a cue fires once on each forward pass', () => {
  test('on its frame, with the first frame of play included and nothing before it', () => {
    const { move, fired } = stage([at(99), at(100), at(125), at(125), at(151)]);
    move(100, 1, 2);
    expect(fired).toEqual([
      { name: '100', atS: 0 },
      { name: '125', atS: 1 },
      { name: '125', atS: 1 },
    ]);
  });

  test('not in a burst on a port that has had no turn for a long time', () => {
    const { move, wait, moment, names } = stage([at(5), at(50), at(100), at(260)]);
    move(0, 1, 1);
    moment.nowS = 10;
    wait(1);
    expect(names()).toEqual(['5', '260']);
  });

  test('however many share a frame', () => {
    const { move, fired } = stage(Array.from({ length: 5000 }, () => at(5)));
    move(0, 1, 1);
    expect(fired).toHaveLength(5000);
  });

  test('not twice when the position jitters, with or without a new epoch', () => {
    const { move, wait, moment, names } = stage([at(10)]);
    move(0, 1, 0.41);
    moment.timeline.frame -= 0.5;
    wait(0.1);
    move(8, 1, 0.1);
    move(10.5, -1, 0.1);
    move(8, 1, 1);
    expect(names()).toEqual(['10']);
  });

  test('not in a burst after a locate, though a skip of two frames loses none', () => {
    const { move, names } = stage([at(26), at(50), at(60), at(510)]);
    move(0, 1, 1);
    move(27, 1, 0.1);
    move(500, 1, 1);
    expect(names()).toEqual(['26', '510']);
  });

  test('not in reverse, but again on the next pass', () => {
    const { move, names } = stage([at(10), at(40)]);
    move(0, 1, 2);
    move(50, -1, 1);
    expect(names()).toEqual(['10', '40']);
    move(25, 1, 1);
    move(0, 1, 1);
    expect(names()).toEqual(['10', '40', '40', '10']);
  });

  test('not again on resuming from its frame, but again after a locate to it', () => {
    const { move, names } = stage([at(10)]);
    move(0, 1, 0.42);
    move(10, 0, 1);
    move(10, 1, 0.1);
    move(12, 0, 1);
    move(10, 0, 1);
    expect(names()).toEqual(['10']);
    move(10, 1, 0.1);
    expect(names()).toEqual(['10', '10']);
  });

  test('across midnight, however the timeline counts the days', () => {
    const day = framesPerDay(RATES[25]);
    const { move, names } = stage([at(day - 1), at(0), at(3), at(20)]);
    move(day - 25, 1, 1.08);
    move(-1, 1, 1);
    expect(names()).toEqual([`${day - 1}`, '0', '3', '20']);
  });

  test('only while armed, and never made up later', () => {
    const { player, move, wait, names } = stage([at(10), at(30)]);
    player.armed = false;
    move(0, 1, 1);
    player.armed = true;
    wait(1);
    expect(names()).toEqual(['30']);
  });

  test('through an edit in mid-show', () => {
    const { load, move, wait, names } = stage([at(10), at(25), at(30)]);
    move(0, 1, 1);
    load(showOf([at(5), at(10), at(25), at(26), at(40)]));
    wait(1);
    expect(names()).toEqual(['10', '25', '26', '40']);
  });

  test('whatever the order of plays, locates and rewinds', () => {
    const frames = fc.uniqueArray(fc.nat(400), { maxLength: 40 });
    const moves = fc.array(
      fc.tuple(fc.nat(300), fc.constantFrom(1, 1, 2, 0.5, -1, 0), fc.integer({ min: 1, max: 40 })),
    );
    fc.assert(
      fc.property(frames, moves, (cues, moves) => {
        const { move, position, names } = stage(cues.map((frame) => at(frame)));
        const expected = [];
        for (const [from, speed, length] of moves) {
          if (Math.abs(from - position()) < 14) continue;
          move(from, speed, (length + 0.2) / 25);
          if (speed > 0)
            expected.push(...cues.filter((frame) => frame >= from && frame <= position()).sort((a, b) => a - b));
        }
        expect(names()).toEqual(expected.map(String));
      }),
    );
  });
});

test('at another rate, a label keeps its part of a second and a beat its real time', () => {
  const cues = [cue('00:01:00:00'), cue('00:01:40:05'), { song: '00:00:00:00', position: '51:1:480', name: 'beat' }];
  const { move, fired } = stage(cues, [song('00:00:00:00', '01:00:00:00')], RATES['29.97']);
  move(0, 1, 101);
  expect(fired.map(({ name, atS }) => `${name} ${atS.toFixed(4)}`)).toEqual([
    '00:01:00:00 60.0600',
    'beat 100.2500',
    '00:01:40:05 100.3002',
  ]);
});

test('sends OSC to its target, and pulses contacts, joining pulses that overlap', () => {
  const { move, osc, contacts } = stage([at(0, 'osc 2 /a 1 1.0 "x" true; gpio 3 100ms'), at(1, 'gpio 3 200ms')]);
  move(0, 1, 0.1);
  move(2, 0, 1);
  expect(osc).toEqual(['2 2f6100002c69667354000000000000013f80000078000000']);
  expect(contacts).toEqual([
    [3, true, 0],
    [3, false, 240],
  ]);
});
