import { dateUserBits, GROUP_FLAGS } from '../ltc/user-bits.js';
import type { Settings } from '../settings/schema.js';
import { generatorRateOf } from '../settings/timecodes.js';
import { labelToFrame, nearestValidLabel, parseLabel, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../timecode/rate.js';
import { inputIndex } from './inputs.js';
import { emptyObservation, type ObservationSink } from './observation.js';

const DAY_S = 86_400;
/** The clock was set, and is not just drifting, if it moves this much against engine time between two readings. */
const STEP_S = 0.5;

/** The wall clock at one instant. */
export interface ClockReading {
  /** Engine time. */
  readonly atS: number;
  readonly unixMs: number;
  /** East of UTC, in the zone of `clock.zone`. */
  readonly zoneMinutes: number;
}

/**
 * The time of day as a source. Labels equal the clock's at an anchor, and count on at the rate from there. Drop frame
 * is anchored at the daily re-jam, so that two boxes agree. 23.976 and 29.97 non-drop lose 3.6 s an hour, so they are
 * also anchored when the box starts, or the clock is set.
 */
export class ClockSource {
  private readonly observation = emptyObservation(inputIndex('clock'));
  private rate: Rate = RATES[25];
  private sendsDate = true;
  private rejamS = 0;
  private anchorLocalS = Number.NEGATIVE_INFINITY;
  private localLessEngineS = Number.NaN;

  constructor(private readonly sink: ObservationSink) {}

  configure(settings: Settings): void {
    const { hours, minutes, seconds } = parseLabel(settings['clock.rejam']);
    const rate = generatorRateOf(settings);
    if (rate !== this.rate) this.localLessEngineS = Number.NaN;
    this.rate = rate;
    this.sendsDate = settings['clock.date'];
    this.rejamS = (hours * 60 + minutes) * 60 + seconds;
  }

  /** Call it a few times a second. */
  read({ atS, unixMs, zoneMinutes }: ClockReading): void {
    const { observation, rate } = this;
    const localS = unixMs / 1000 + 60 * zoneMinutes;
    const date = new Date(localS * 1000);
    const lastRejamS = this.rejamS + DAY_S * Math.floor((localS - this.rejamS) / DAY_S);
    const wasSet = !(Math.abs(localS - atS - this.localLessEngineS) < STEP_S);
    const fallsBehind = rate.denominator !== 1 ? !rate.drop : rate.drop;
    if (wasSet) this.anchorLocalS = fallsBehind ? 60 * Math.floor(localS / 60) : lastRejamS;
    this.anchorLocalS = Math.max(this.anchorLocalS, lastRejamS);
    this.localLessEngineS = localS - atS;

    observation.atS = atS;
    observation.rate = rate;
    observation.framesPerSecond = framesPerSecond(rate);
    observation.frame = wrapFrame(this.anchorFrame() + (localS - this.anchorLocalS) * framesPerSecond(rate), rate);
    observation.flags = GROUP_FLAGS.clock | (this.sendsDate ? GROUP_FLAGS.date : 0);
    observation.userBits = this.sendsDate
      ? dateUserBits(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), zoneMinutes) >>> 0
      : 0;
    this.sink(observation);
  }

  private anchorFrame(): number {
    const second = this.anchorLocalS - DAY_S * Math.floor(this.anchorLocalS / DAY_S);
    const label = {
      hours: Math.floor(second / 3600),
      minutes: Math.floor(second / 60) % 60,
      seconds: second % 60,
      frames: 0,
    };
    return labelToFrame(nearestValidLabel(label, this.rate), this.rate);
  }
}
