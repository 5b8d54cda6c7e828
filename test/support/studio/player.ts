import { labelToFrame, parseLabel } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type Rate, type RateName } from '../../../src/engine/timecode/rate.js';

export const frameOf = (timecode: string, rate: Rate = RATES[25]) => labelToFrame(parseLabel(timecode), rate);

/** A stretch over which a player moved steadily, and could be heard. */
export interface Stretch {
  fromS: number;
  toS: number;
  frame: number;
  framesPerSecond: number;
  rate: Rate;
  speed: number;
}

export interface PlayerChange {
  at?: string | number;
  rate?: RateName;
  /** 0 stops it. */
  speed?: number;
  ppm?: number;
  plugged?: boolean;
  userBits?: number;
}

/** A machine in a show, and the truth about where it has been. A wire turns that into a signal. */
export class Player {
  rate: Rate = RATES[25];
  speed = 0;
  ppm = 0;
  plugged = true;
  userBits = 0;
  /** How far from it a follower may be while it steers. A wire that names only whole frames needs more. */
  resolutionFrames = 0.8;
  readonly history: Stretch[] = [];
  onChange = () => {};
  private frame = frameOf('10:00:00:00');
  private atS = 0;

  constructor(private readonly nowS: () => number) {}

  get framesPerSecond() {
    return this.speed * framesPerSecond(this.rate) * (1 + this.ppm * 1e-6);
  }

  positionAt(timeS: number) {
    return this.frame + (timeS - this.atS) * this.framesPerSecond;
  }

  play(change: PlayerChange = {}) {
    this.change({ speed: 1, ...change });
  }

  change(change: PlayerChange) {
    this.beginStretch(change);
    this.onChange();
  }

  /** With no change, it marks the last that the box could hear. */
  beginStretch({ at, rate, ...rest }: PlayerChange = {}) {
    const nowS = this.nowS();
    const position = this.positionAt(nowS);
    Object.assign(this, rest, rate && { rate: RATES[rate] });
    this.frame = typeof at === 'string' ? frameOf(at, this.rate) : (at ?? position);
    this.atS = nowS;
    const last = this.history.at(-1);
    if (last) last.toS = Math.min(last.toS, nowS);
    const { frame, speed } = this;
    if (this.plugged) {
      this.history.push({
        fromS: nowS,
        toS: Infinity,
        frame,
        framesPerSecond: this.framesPerSecond,
        rate: this.rate,
        speed,
      });
    }
  }
}
