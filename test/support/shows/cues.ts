// A cue on each second of the day, and music throughout, with a desk and a drum machine listening on the MIDI wire.
import { compileShow } from '../../../src/engine/cues/compile.js';
import { ShowPlayer } from '../../../src/engine/cues/show-player.js';
import {
  copyTimeline,
  emptyTimeline,
  positionAt,
  type Timeline,
  timeOfPosition,
} from '../../../src/engine/sync/timeline.js';
import {
  emptyLabel,
  formatPosition,
  frameToLabel,
  isDroppedLabel,
  type Label,
  labelToFrame,
  shortestDistance,
  wrapFrame,
} from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../../../src/engine/timecode/rate.js';
import type { TimedSender, WireMoment } from '../../../src/engine/wire/timed-sender.js';
import { buildProgram } from '../../../src/media/cues/program.js';
import { showOf, song } from '../shows.js';
import type { Sent } from '../studio/sent.js';
import type { Show, ShowPart } from './show.js';
import { unjustified } from './verdict.js';

const DAY_S = 86_400;
const [SONG_S, FIRST_SONG_S] = [120, 5];
const CLOCKS_PER_S = 48;
/** A shorter step belongs to the same pass, so a cue may be this late, and must not fire again after it. */
const SAME_PASS_S = 0.25;
const EDIT_EVERY_S = 0.37;
/** Behind a quarter-frame, a full frame and a cue on the wire. */
const CLOCK_LATE_S = 0.012;

const labelOf = (second: number) => formatPosition(25 * second, RATES[25]);
const secondOf = ({ hours, minutes, seconds }: Label) => 3600 * hours + 60 * minutes + seconds;
const noteOf = (second: number) => [0x90, (second >> 7) & 0x7f, second & 0x7f];

function frameOfSecond(second: number, rate: Rate) {
  const label = frameToLabel(25 * second, RATES[25], emptyLabel());
  while (isDroppedLabel(label, rate)) label.frames++;
  return labelToFrame(label, rate);
}

function dayLongProgram() {
  const starts = Array.from({ length: DAY_S / SONG_S }, (_, i) => FIRST_SONG_S + i * SONG_S);
  const { songs, ...head } = showOf(
    [],
    starts.map((start) => song(labelOf(start), labelOf(start + SONG_S))),
  );
  const cues = Array.from({ length: DAY_S }, (_, second) => ({
    timecode: labelOf(second),
    actions: [{ type: 'midi', bytes: noteOf(second) }],
  }));
  return buildProgram(compileShow({ ...head, songs, lists: [{ name: 'Main', cues }] } as never));
}

let program: ReturnType<typeof dayLongProgram>;

export class CuesPart implements ShowPart {
  dueS = Infinity;
  readonly fired: { second: number; atS: number }[] = [];
  readonly notes: number[][] = [];
  readonly clocksS: number[] = [];
  private readonly faults: string[] = [];
  /** Where the output stood as each cue fired. */
  private readonly places: Sent[] = [];
  /** The engine works ahead, so the line before its newest epoch or pace holds until that one begins. */
  private readonly lines = [emptyTimeline(), emptyTimeline()];
  private readonly inThisPass = new Set<number>();
  private farthest = 0;
  private nowS = 0;
  private newPaceS = 0;
  private editedS = 0;
  private receiver = { playing: false, clock: 0 };
  readonly player = new ShowPlayer({ osc() {}, contact() {}, fired: ({ cue }) => this.hearCue(cue) });

  midiSenders() {
    program ??= dayLongProgram();
    this.player.load(program);
    this.player.armed = true;
    return this.player.addMidiPort().map((sender) => this.tapped(sender));
  }

  join(show: Show) {
    show.studio.rig.tasks.push(this);
    show.checks.push(() => [
      ...this.faults,
      ...unjustified(show, [{ name: 'A cue', sent: this.places, step: 1, toleranceS: 0 }]),
      ...this.missedCues(show),
      ...this.faultsOnTheWire(show),
    ]);
  }

  service(moment: WireMoment) {
    this.watch(moment);
    if (moment.nowS > this.editedS + EDIT_EVERY_S) {
      this.editedS = moment.nowS;
      this.player.load({ ...program, clock: { ...program.clock } });
    }
    this.player.service(moment);
    this.dueS = this.player.dueS;
  }

  private tapped(sender: TimedSender): TimedSender {
    const tap = {
      dueS: Infinity,
      bytes: sender.bytes,
      length: 0,
      plan: (moment: WireMoment) => {
        this.watch(moment);
        sender.plan(moment);
        [tap.dueS, tap.bytes, tap.length] = [sender.dueS, sender.bytes, sender.length];
      },
      sent: () => {
        this.hearMidi([...sender.bytes.subarray(0, sender.length)]);
        sender.sent();
      },
    };
    return tap;
  }

  private watch({ timeline, nowS }: WireMoment) {
    const [line, before] = this.lines;
    const isNewRate = timeline.rate.base !== line.rate.base || timeline.rate.drop !== line.rate.drop;
    const isNewPace = Math.abs(timeline.framesPerSecond / line.framesPerSecond - 1) > 0.2;
    if ((timeline.epoch !== line.epoch || isNewPace) && nowS >= line.sinceS) copyTimeline(line, before);
    if (isNewPace) this.newPaceS = timeline.atS;
    if (timeline.epoch !== line.epoch) this.farthest = Math.max(this.farthest, positionAt(line, timeline.sinceS));
    copyTimeline(timeline, line);
    this.nowS = nowS;
    const position = positionAt(line, Math.max(nowS, line.sinceS));
    const aheadS = shortestDistance(position - this.farthest, line.rate) / framesPerSecond(line.rate);
    const isNewPass =
      isNewRate || line.motion !== 'running' || line.framesPerSecond <= 0 || Math.abs(aheadS) > 0.9 * SAME_PASS_S;
    if (isNewPass) this.inThisPass.clear();
    if (isNewPass || aheadS > 0) this.farthest = position;
  }

  /** The forward line, if any, on which `lateS` of its position is between just under 0 and `mostS`. */
  private lineWhere(lateS: (position: number, line: Timeline) => number, mostS: number) {
    const [line, before] = this.lines;
    return (this.nowS < Math.max(line.sinceS, this.newPaceS) + CLOCK_LATE_S ? [before, line] : [line]).find((each) => {
      const late = each.framesPerSecond > 0 && lateS(positionAt(each, this.nowS), each);
      return late !== false && late > -1e-4 && late < mostS;
    });
  }

  private hearCue(second: number) {
    const what = `the cue at ${labelOf(second)} fired at ${this.nowS.toFixed(3)}`;
    const line = this.lineWhere(
      (position, { rate }) => shortestDistance(position - frameOfSecond(second, rate), rate) / framesPerSecond(rate),
      SAME_PASS_S + 0.05,
    );
    if (this.inThisPass.has(second)) this.faults.push(`${what}, for the second time in one pass`);
    this.inThisPass.add(second);
    this.fired.push({ second, atS: this.nowS });
    if (!line) return void this.faults.push(`${what}, when the output had not just passed it`);
    const { rate } = line;
    const present = Math.floor(positionAt(line, this.nowS) + 1e-3);
    // A pass may begin inside the cue's frame, whose start no source then played.
    const frame = timeOfPosition(line, present) < line.sinceS ? present + 1 : present;
    const label = frameToLabel(wrapFrame(frame, rate), rate, emptyLabel());
    const place = { label, drop: rate.drop, base: rate.base, timecode: formatPosition(frame, rate) };
    this.places.push({ ...place, atS: timeOfPosition(line, frame) } as Sent);
  }

  private hearMidi(bytes: number[]) {
    const { receiver } = this;
    const [status, low, high] = bytes;
    if (status === 0x90) this.notes.push(bytes);
    if (status === 0xf2) receiver.clock = 6 * (low + (high << 7));
    if (status === 0xfa) receiver.clock = 0;
    if (status >= 0xfa) receiver.playing = status !== 0xfc;
    if (status !== 0xf8) return;
    const musicS = receiver.clock++ / CLOCKS_PER_S;
    const lateS = (position: number, { rate, framesPerSecond: pace }: Timeline) => {
      const second = secondOf(frameToLabel(wrapFrame(Math.floor(position + 0.1), rate), rate, emptyLabel()));
      const songStart = second - ((second - FIRST_SONG_S + SONG_S) % SONG_S);
      const due = frameOfSecond((songStart + DAY_S) % DAY_S, rate) + musicS * framesPerSecond(rate);
      return shortestDistance(position - due, rate) / pace;
    };
    this.clocksS.push(this.nowS);
    if (!receiver.playing || !this.lineWhere(lateS, CLOCK_LATE_S))
      this.faults.push(
        `the MIDI clock at ${this.nowS.toFixed(4)} put the receiver at ${musicS.toFixed(3)} s, and the output was not there`,
      );
  }

  /** Wherever a reader heard the LTC output go forward into a second, that second's cue has fired. */
  private missedCues({ studio: { ltc } }: Show) {
    return ltc.flatMap(({ label, reverse, atS }, i) => {
      const [before, after] = [ltc[i - 1], ltc[i + 1]];
      const isRunning =
        before &&
        after &&
        !reverse &&
        after.atS - before.atS < 0.1 &&
        after.label.frames === label.frames + 1 &&
        secondOf(after.label) === secondOf(label);
      const second = secondOf(label);
      if (!isRunning || label.frames > 2 || before.label.frames < 23 || secondOf(before.label) + 1 !== second)
        return [];
      const hasFired = this.fired.some((cue) => cue.second === second && Math.abs(cue.atS - atS) < 2 * SAME_PASS_S);
      return hasFired ? [] : [`LTC passed ${labelOf(second)} at ${atS.toFixed(3)}, and its cue did not fire`];
    });
  }

  private faultsOnTheWire({ endS }: Show) {
    const expected = this.fired.filter(({ atS }) => atS < endS - 0.02).map(({ second }) => noteOf(second));
    const lastClocks = this.clocksS.filter((atS) => atS > endS - 1).length;
    return [
      String(this.notes.slice(0, expected.length)) !== String(expected) &&
        'the MIDI of the cues is not that of the cues that fired',
      this.notes.length > this.fired.length && 'more MIDI was sent than cues fired',
      Math.abs(lastClocks - CLOCKS_PER_S) > 1 && `MIDI clock did not recover: ${lastClocks} in the last second`,
    ].filter(Boolean) as string[];
  }
}
