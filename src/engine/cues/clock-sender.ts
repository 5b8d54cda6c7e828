import { MTC_NOTICE_S } from '../midi/mtc-sender.js';
import { quartersAt, secondsAt, type TempoCurve } from '../music/tempo-curve.js';
import { shownPositionAt, timeOfPosition } from '../sync/timeline.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';
import { OutputTap } from '../wire/output-tap.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { curveOfSong, EMPTY_PROGRAM, type Playbook } from './program.js';
import { SongTimes } from './song-times.js';

const SONG_POSITION = 0xf2;
const CLOCK = 0xf8;
const START = 0xfa;
const CONTINUE = 0xfb;
const STOP = 0xfc;

const CLOCKS_PER_QUARTER = 24;
const CLOCKS_PER_SIXTEENTH = 6;
const MAX_SONG_POSITION = 0x3fff;
const NOWHERE = -1;

/** Start and continue go this long before their first clock, for the receiver to get ready. */
const START_LEAD_S = 0.001;
/** Stop goes this long before a song's end, so that the next song can start on time. */
const STOP_LEAD_S = 0.004;
/** A receiver gets this long to find a song position. */
const LOCATE_S = 0.02;
/** Code that starts this soon after the first downbeat, or the receiver's song position, still starts from there. */
const LATE_START_S = 0.01;
/** Clocks that are later than this are dropped for a new song position, and not sent in a burst. */
const MAX_LATE_S = 0.25;
/** An edit that moves the next clock by less than this does not interrupt the song. */
const UNMOVED_S = 0.001;

/** The first sixteenth of the song that is not before `seconds`. */
function sixteenthFrom(curve: TempoCurve, seconds: number): number {
  return Math.max(0, Math.ceil(4 * quartersAt(curve, seconds) - 1e-6));
}

/** MIDI clock, song position, start, stop and continue, from the tempo map of the song that the timeline is in. */
export class ClockSender implements TimedSender {
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  readonly bytes = new Uint8Array(3);
  readonly tap = new OutputTap(MTC_NOTICE_S, false);

  private table = EMPTY_PROGRAM.clock;
  private rate: Rate = this.tap.line.rate;
  private songs = new SongTimes(this.table.songs, this.rate);
  private edited = false;
  private epoch = -1;
  /** What the receiver has been told. */
  private playing = false;
  private sixteenth = NOWHERE;
  /** The song that is playing or comes next, and its next clock. Frames are in the timeline's own count. */
  private song = NOWHERE;
  private curve: TempoCurve | null = null;
  private searched = false;
  private clock = 0;
  private clockFrame = 0;
  private zeroFrame = 0;
  private stopFrame = 0;

  constructor(private readonly playbook: Readonly<Playbook>) {}

  plan(moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    this.followPlaybook(moment);
    this.tap.update(moment);
    const forward = line.motion === 'running' && line.framesPerSecond > 0;
    if (line.rate !== this.rate) {
      this.rate = line.rate;
      this.songs.retime(line.rate);
      this.edited = true;
    }
    const late = forward && this.song !== NOWHERE && moment.nowS - timeOfPosition(line, this.clockFrame) > MAX_LATE_S;
    if (line.epoch !== this.epoch || late || (this.playing && !forward)) this.forget();
    if (this.edited) this.followEdit(moment);
    this.epoch = line.epoch;
    this.edited = false;
    if (this.playing) this.planPlaying(moment);
    else if (line.motion === 'absent' || line.framesPerSecond < 0) this.dueS = Number.POSITIVE_INFINITY;
    else this.planEntry(moment);
  }

  sent(): void {
    const status = this.bytes[0];
    this.sixteenth = status === SONG_POSITION ? this.clock / CLOCKS_PER_SIXTEENTH : NOWHERE;
    if (status === SONG_POSITION) return;
    this.playing = status !== STOP;
    if (status === STOP) this.forget();
    if (status !== CLOCK) return;
    this.clock++;
    this.placeClock();
  }

  private followPlaybook({ nowS }: Readonly<WireMoment>): void {
    const { program, clockDelayMs, clockMuted } = this.playbook;
    program.usedS[0] = nowS;
    this.tap.configure(clockDelayMs, clockMuted);
    if (program.clock === this.table) return;
    this.table = program.clock;
    this.songs = new SongTimes(this.table.songs, this.rate);
    this.edited = true;
  }

  private planPlaying({ nowS }: Readonly<WireMoment>): void {
    const { line } = this.tap;
    const inSong = this.song !== NOWHERE;
    this.length = 1;
    this.bytes[0] = inSong && this.clockFrame < this.stopFrame ? CLOCK : STOP;
    this.dueS = inSong ? timeOfPosition(line, Math.min(this.clockFrame, this.stopFrame)) : nowS;
  }

  private planEntry(moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    const running = line.framesPerSecond > 0;
    if (!this.searched) this.findEntry(moment);
    this.dueS = Number.POSITIVE_INFINITY;
    if (this.song === NOWHERE) return;
    const sixteenth = this.clock / CLOCKS_PER_SIXTEENTH;
    // Past the last song position, clocks alone still give the tempo, and nothing plays from a wrong place.
    const reachable = sixteenth <= MAX_SONG_POSITION;
    if (reachable && sixteenth !== this.sixteenth && (sixteenth > 0 || !running)) {
      this.bytes[0] = SONG_POSITION;
      this.bytes[1] = sixteenth & 0x7f;
      this.bytes[2] = sixteenth >> 7;
      this.length = 3;
      this.dueS = moment.nowS;
    } else if (running) {
      this.bytes[0] = sixteenth === 0 ? START : reachable ? CONTINUE : CLOCK;
      this.length = 1;
      this.dueS = timeOfPosition(line, this.clockFrame) - (reachable ? START_LEAD_S : 0);
    }
  }

  /** Finds the first sixteenth that can still be reached: in this song or, while running, in a later one. */
  private findEntry({ nowS }: Readonly<WireMoment>): void {
    const { songs, table } = this;
    const { line } = this.tap;
    const count = songs.starts.length;
    this.searched = true;
    if (count === 0) return;
    const speed = framesPerSecond(this.rate);
    const position = shownPositionAt(line, nowS);
    const first = songs.latest(position);
    for (let step = 0; step <= (line.framesPerSecond > 0 ? count : 0); step++) {
      const song = (first + step) % count;
      const curve = curveOfSong(table, song);
      if (!curve) continue;
      const start =
        step === 0 ? position - songs.framesInto(song, position) : position + songs.framesUntil(song, position);
      this.enter(song, curve, start);
      const entry = this.entrySixteenth(curve, (position - this.zeroFrame) / speed);
      this.clock = CLOCKS_PER_SIXTEENTH * Math.max(entry, sixteenthFrom(curve, (start - this.zeroFrame) / speed));
      this.placeClock();
      if (this.clockFrame < this.stopFrame) return;
    }
    this.song = NOWHERE;
  }

  /** The top, and a place that the receiver already has, need no time to locate. */
  private entrySixteenth(curve: TempoCurve, seconds: number): number {
    const nearest = sixteenthFrom(curve, seconds - LATE_START_S);
    const ready = nearest === 0 || nearest === this.sixteenth || this.tap.line.framesPerSecond === 0;
    return ready ? nearest : sixteenthFrom(curve, seconds + LOCATE_S);
  }

  private followEdit({ nowS }: Readonly<WireMoment>): void {
    const position = shownPositionAt(this.tap.line, nowS);
    const song = this.playing && this.song !== NOWHERE ? this.songs.holding(position) : NOWHERE;
    const before = this.clockFrame;
    this.forget();
    const curve = song === NOWHERE ? null : curveOfSong(this.table, song);
    if (!curve) return;
    this.enter(song, curve, position - this.songs.framesInto(song, position));
    this.placeClock();
    if (Math.abs(this.clockFrame - before) > UNMOVED_S * framesPerSecond(this.rate)) this.forget();
  }

  private forget(): void {
    this.song = NOWHERE;
    this.searched = false;
  }

  private enter(song: number, curve: TempoCurve, startFrame: number): void {
    this.curve = curve;
    this.song = song;
    this.zeroFrame = startFrame + this.songs.offsets[song];
    this.stopFrame = startFrame + this.songs.lengths[song] - STOP_LEAD_S * framesPerSecond(this.rate);
  }

  private placeClock(): void {
    const { curve } = this;
    if (curve)
      this.clockFrame = this.zeroFrame + secondsAt(curve, this.clock / CLOCKS_PER_QUARTER) * framesPerSecond(this.rate);
  }
}
