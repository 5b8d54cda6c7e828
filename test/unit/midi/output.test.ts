import { describe, expect, it } from 'vitest';
import { MidiOutput } from '../../../src/engine/midi/midi-output.js';
import { DIN_BYTE_S } from '../../../src/engine/midi/mtc-messages.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { emptyTimeline, positionAt, type Timeline } from '../../../src/engine/sync/timeline.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { MtcListener } from '../../support/studio/mtc-listener.js';
import { worstErrorUs } from '../../support/studio/sent.js';

function wire(extras = []) {
  const timeline: Timeline = {
    ...emptyTimeline(),
    motion: 'running',
    frame: 1000,
    framesPerSecond: 25,
    sinceS: 0.01,
    atS: 0.01,
  };
  const moment = { timeline, nowS: 0 };
  const listener = new MtcListener();
  const quartersS: number[] = [];
  let freeS = 0;
  const output = new MidiOutput(
    DIN_BYTE_S,
    (bytes, length) => {
      const startS = Math.max(freeS, moment.nowS);
      freeS = startS + length * DIN_BYTE_S;
      if (bytes[0] === 0xf1) quartersS.push(startS);
      listener.hear(bytes, length, startS);
    },
    extras,
  );
  output.configure(DEFAULT_SETTINGS);
  const runUntil = (endS: number) => {
    for (output.service(moment); output.dueS < endS; output.service(moment))
      moment.nowS = Math.max(moment.nowS, output.dueS);
    moment.nowS = endS;
  };
  return { timeline, moment, listener, quartersS, runUntil };
}

/** Wants to send `length` bytes every `everyS`. */
function chatter(length: number, everyS: number) {
  const sender = {
    dueS: 0.02,
    length,
    bytes: new Uint8Array(length).fill(0xfe),
    plan() {},
    sent() {
      sender.dueS += everyS;
    },
  };
  return sender;
}

const lateness = (quartersS: number[]) => quartersS.map((atS, i) => atS - 0.01 * (i + 1));

describe('a MIDI output', () => {
  it('lets no flood of other messages move a quarter-frame', () => {
    const { quartersS, listener, runUntil } = wire([chatter(3, 0.0001), chatter(20, 0.003)]);
    runUntil(1.005);
    expect(quartersS).toHaveLength(100);
    expect(Math.max(...lateness(quartersS))).toBeLessThan(1e-9);
    expect(listener.others.length).toBeGreaterThan(500);
  });

  it('sends a message that cannot fit between two, at the cost of its own wire time', () => {
    const { quartersS, listener, runUntil } = wire([chatter(40, 0.2)]);
    runUntil(1.005);
    expect(listener.others).toHaveLength(5);
    expect(quartersS).toHaveLength(100);
    expect(Math.max(...lateness(quartersS))).toBeLessThan(40 * DIN_BYTE_S);
  });

  it('after a long stall sends a full frame, and no stale burst', () => {
    const { timeline, moment, listener, runUntil } = wire();
    runUntil(0.5);
    moment.nowS = 1;
    runUntil(1.5);
    expect(listener.fullFrames.map(({ timecode }) => timecode)).toEqual(['00:00:40:00', '00:00:40:24']);
    expect(worstErrorUs(listener.sequences, RATES[25], (t) => positionAt(timeline, t))).toBeLessThan(1);
  });

  it('finishes no sequence from before a stop', () => {
    const { timeline, listener, runUntil } = wire();
    runUntil(0.155);
    Object.assign(timeline, { motion: 'parked', atS: 0.155, sinceS: 0.155, framesPerSecond: 0, epoch: 1 });
    runUntil(2);
    listener.sequences.length = 0;
    Object.assign(timeline, { motion: 'running', atS: 2, sinceS: 2, frame: 1_500_000, framesPerSecond: -25, epoch: 2 });
    runUntil(2.5);
    expect(new Set(listener.sequences.map(({ timecode }) => timecode.slice(0, 8)))).toEqual(new Set(['16:39:59']));
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])('spells no mixed time when it turns round after piece %d', (piece) => {
    const { timeline, listener, runUntil } = wire();
    const turnS = 0.095 + piece / 100;
    runUntil(turnS);
    Object.assign(timeline, { atS: turnS, sinceS: turnS, frame: 1_500_000, framesPerSecond: -25, epoch: 1 });
    runUntil(0.5);
    const seconds = new Set(listener.sequences.map(({ timecode }) => timecode.slice(0, 8)));
    expect(seconds).toEqual(new Set(['00:00:40', '16:39:59']));
  });
});
