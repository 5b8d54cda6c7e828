// Builds the report on a recording from its frames, in memory that does not grow with its length.
import { framesPerSecond, type Rate } from '../../timecode/rate.js';
import { emptyFrame, type LtcFrame } from '../frame.js';
import { RateDetector } from '../rate-detector.js';
import { formatUserBits, WORD_BITS } from '../word.js';
import { breakBetween, placeOf } from './breaks.js';
import type { Break, BreakKind, RecordingReport } from './report.js';
import { Tally } from './tally.js';

const MOST_BREAKS = 1000;
/** A rate counts once it has held for this many frames: longer than the labels take to show how they count. */
const SETTLED_FRAMES = 35;
const FULL_SCALE_DBFS = -0.1;

export class RecordingAnalysis {
  private readonly detector: RateDetector;
  private first: LtcFrame | null = null;
  private readonly previous = emptyFrame();
  private userBitsChanges = 0;
  private readonly breaks: Break[] = [];
  private readonly breakCounts: Record<BreakKind, number> = { dropout: 0, jump: 0, repeat: 0, direction: 0, rate: 0 };
  private latestBreak: Break | null = null;
  private missingFrames = 0;
  private clippedFrames = 0;
  private readonly level = new Tally();
  private readonly signalToNoise = new Tally();
  /** The lengths of the frames at each rate, and of those whose rate has not settled. */
  private readonly lengths = new Map<Rate | null, Tally>();
  private readonly unsettled = new Tally();
  private settledRate: Rate | null = null;
  private newRate: { rate: Rate; frames: number; change: Break } | null = null;

  constructor(private readonly sampleRateHz: number) {
    this.detector = new RateDetector(sampleRateHz);
  }

  /** Takes each frame in the order read. */
  push(frame: Readonly<LtcFrame>): void {
    const { previous, detector } = this;
    const rate = detector.push(frame);
    if (this.first) {
      const found = breakBetween(previous, frame, detector.proven ? rate : null, this.sampleRateHz);
      if (found) this.addBreak(found);
      if (frame.userBits !== previous.userBits) this.userBitsChanges++;
    } else this.first = { ...frame };
    this.followRate(frame, rate);
    this.level.add(frame.levelDbfs);
    this.signalToNoise.add(frame.signalToNoiseDb);
    if (frame.levelDbfs >= FULL_SCALE_DBFS) this.clippedFrames++;
    Object.assign(previous, frame);
  }

  /** The report on the frames so far, or null if there are none. */
  report(): RecordingReport | null {
    const { first, sampleRateHz } = this;
    if (!first) return null;
    const [rate, lengths] = [...this.lengths].sort(([, a], [, b]) => b.count - a.count)[0] ?? [
      this.detector.rate,
      this.unsettled,
    ];
    const { lowest, mean, highest } = lengths.spread;
    const measuredFps = { lowest: sampleRateHz / highest, mean: sampleRateHz / mean, highest: sampleRateHz / lowest };
    return {
      sampleRateHz,
      frames: this.level.count,
      first: placeOf(first),
      last: placeOf(this.previous),
      rate: rate?.name ?? null,
      measuredFps,
      speedPpm: rate && (measuredFps.mean / framesPerSecond(rate) - 1) * 1e6,
      userBits: formatUserBits(first.userBits),
      userBitsChanges: this.userBitsChanges,
      breaks: this.breaks.toSorted((a, b) => a.after.sample - b.after.sample),
      breakCounts: { ...this.breakCounts },
      missingFrames: this.missingFrames,
      levelDbfs: this.level.spread,
      signalToNoiseDb: this.signalToNoise.spread,
      clippedFrames: this.clippedFrames,
    };
  }

  private addBreak(found: Break): void {
    const { breaks, latestBreak: latest } = this;
    // A frame that is held is one break, however long it lasts.
    if (found.kind === 'repeat' && latest?.kind === 'repeat' && latest.after.sample === found.before.sample) {
      this.latestBreak = { ...latest, after: found.after, frames: latest.frames + 1 };
      if (breaks.at(-1) === latest) breaks[breaks.length - 1] = this.latestBreak;
      return;
    }
    this.latestBreak = found;
    this.breakCounts[found.kind]++;
    if (found.kind === 'dropout') this.missingFrames += found.frames;
    if (breaks.length < MOST_BREAKS) breaks.push(found);
  }

  private followRate(frame: Readonly<LtcFrame>, rate: Rate | null): void {
    const { previous } = this;
    // From end to end, so that an error in placing one boundary cancels out.
    const bitSamples = (frame.endSample - frame.startSample) / WORD_BITS;
    const touches = Math.abs(frame.startSample - previous.endSample) < bitSamples / 4 && this.level.count > 0;
    this.unsettled.add(frame.endSample - (touches ? previous.endSample : frame.startSample));
    if (rate === null) return;
    if (rate !== this.settledRate) {
      if (this.newRate?.rate !== rate) {
        const [before, after] = [placeOf(previous), placeOf(frame)];
        const change: Break = { kind: 'rate', before, after, gapSeconds: 0, frames: 0, rate: rate.name };
        this.newRate = { rate, frames: 0, change };
      }
      if (++this.newRate.frames < SETTLED_FRAMES) return;
      if (this.settledRate) this.addBreak(this.newRate.change);
      this.settledRate = rate;
    }
    this.newRate = null;
    const lengths = this.lengths.get(rate) ?? new Tally();
    lengths.absorb(this.unsettled);
    this.lengths.set(rate, lengths);
  }
}
