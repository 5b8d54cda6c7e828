import { inputIndex } from '../sync/inputs.js';
import { emptyObservation, type Observation } from '../sync/observation.js';
import { copyTimeline, emptyTimeline, positionAt, type Timeline } from '../sync/timeline.js';
import { TUNING } from '../sync/tuning.js';
import type { LinkMoment } from './moment.js';

const KIND_OF_MOTION = { parked: 'located', held: 'held', running: 'running' } as const;
/** How often the engine's horizon is looked at while a change waits for it. */
const WAIT_S = 0.001;

/** Turns another box's timeline into observations on the link input. */
export class Feed {
  /** The newest line, on our monotonic clock. */
  readonly line: Timeline = emptyTimeline();
  observedS = -Infinity;
  dueS = Infinity;
  private readonly observation = emptyObservation(inputIndex('link'));
  private isWaiting = false;

  /** `observe` may change the instant and the speed of what it is given. */
  constructor(private readonly observe: (observation: Observation) => void) {}

  offer(timeline: Readonly<Timeline>): void {
    copyTimeline(timeline, this.line);
    this.isWaiting = true;
  }

  turn(moment: Readonly<LinkMoment>): void {
    const { line, observation } = this;
    this.dueS = Infinity;
    if (!this.isWaiting || line.motion === 'absent') return;
    // Told of a start too early, the engine would send the frames before it.
    if (line.sinceS > Math.max(moment.horizonS, moment.nowS)) {
      this.dueS = moment.nowS + WAIT_S;
      return;
    }
    this.isWaiting = false;
    const frame = positionAt(line, moment.nowS);
    // Between two packets close together a better clock estimate can step back a hair, which would read as a jump.
    const progress = (frame - observation.frame) * Math.sign(line.framesPerSecond);
    const runsOn = line.framesPerSecond * observation.framesPerSecond > 0;
    if (runsOn && progress <= 0 && progress > -TUNING.agreeFrames) return;
    observation.kind = KIND_OF_MOTION[line.motion];
    observation.atS = this.observedS = moment.nowS;
    observation.frame = frame;
    observation.framesPerSecond = line.framesPerSecond;
    observation.rate = line.rate;
    observation.userBits = line.userBits;
    observation.flags = line.flags;
    this.observe(observation);
  }
}
