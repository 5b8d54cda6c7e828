/** A source passed `frame` at `atS`. */
export interface Passing {
  frame: number;
  atS: number;
  /** The speed that is assumed where the points are too few to tell. */
  framesPerSecond: number;
}

/** In frames squared: keeps the slope defined at the first point, and is nothing beside a second. */
const TOKEN_SPREAD = 1e-4;
/** A gap forgets no more than this, so that a source which comes back is measured across it. */
const MAX_FADE_FRAMES = 8;

/**
 * A least-squares line through a source's passings, in which old ones fade. It fits time to position, because
 * labels are exact and the error is all in their timing.
 */
export class FadingLine {
  /** The line's instant for the newest point's frame, and its slope. */
  atS = 0;
  secondsPerFrame = 0;
  /** The variance of `atS` over that of one point. */
  relativeVariance = 1;
  /** The points' weighted sum of squares, in frames squared. The slope's variance is one point's over this. */
  spread = 0;
  meanFrame = 0;
  meanS = 0;
  private weight = 0;
  private covariance = 0;
  private lastFrame = 0;

  constructor(private readonly memoryFrames: number) {}

  clear(): void {
    this.weight = this.spread = this.covariance = 0;
  }

  add(point: Readonly<Passing>): void {
    const kept = Math.exp(-Math.min(Math.abs(point.frame - this.lastFrame), MAX_FADE_FRAMES) / this.memoryFrames);
    const oldWeight = this.weight * kept;
    const frames = point.frame - this.meanFrame;
    const seconds = point.atS - this.meanS;
    this.weight = oldWeight + 1;
    this.meanFrame += frames / this.weight;
    this.meanS += seconds / this.weight;
    this.spread = this.spread * kept + (frames * frames * oldWeight) / this.weight;
    this.covariance = this.covariance * kept + (frames * seconds * oldWeight) / this.weight;
    this.lastFrame = point.frame;

    const lever = point.frame - this.meanFrame;
    this.secondsPerFrame = (this.covariance + TOKEN_SPREAD / point.framesPerSecond) / (this.spread + TOKEN_SPREAD);
    this.atS = this.meanS + lever * this.secondsPerFrame;
    this.relativeVariance = 1 / this.weight + (lever * lever) / (this.spread + TOKEN_SPREAD);
  }

  /** Takes over another line's points, from which its own memory grows again. */
  restartFrom(other: FadingLine): void {
    this.weight = other.weight;
    this.meanFrame = other.meanFrame;
    this.meanS = other.meanS;
    this.spread = other.spread;
    this.covariance = other.covariance;
  }
}
