import { positionAt, shownPositionAt, timeOfPosition } from '../sync/timeline.js';
import { emptyLabel, frameToLabel, type Label, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';
import { OutputTap } from '../wire/output-tap.js';
import type { WireMoment } from '../wire/timed-sender.js';

/** A start that is noticed this late into its first frame still sends that frame. */
const START_SLACK_FRAMES = 0.1;

/**
 * Names each frame as the output enters it, for protocols that send whole labels. They have no word for stop, so a
 * stopped output repeats its frame.
 */
export class FrameTicker {
  dueS = Number.POSITIVE_INFINITY;
  readonly tap: OutputTap;
  private readonly label = emptyLabel();
  private epoch = -1;
  /** The next frame to name while running, and when to repeat while stopped. */
  private frame = 0;
  private repeatS = 0;

  constructor(
    private readonly onFrame: (label: Readonly<Label>, rate: Rate) => void,
    halvesHighRates = true,
  ) {
    this.tap = new OutputTap(0, halvesHighRates);
  }

  service(moment: Readonly<WireMoment>): void {
    const { tap } = this;
    tap.update(moment);
    if (tap.line.epoch !== this.epoch) this.begin(moment);
    if (tap.line.motion === 'absent') this.dueS = Number.POSITIVE_INFINITY;
    else if (tap.line.framesPerSecond === 0) this.stand(moment);
    else this.run(moment);
    this.dueS = Math.min(this.dueS, tap.changeDueS);
  }

  private begin(moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    const position = shownPositionAt(line, moment.nowS);
    this.epoch = line.epoch;
    this.repeatS = line.sinceS;
    this.frame =
      line.framesPerSecond < 0
        ? Math.floor(position + START_SLACK_FRAMES) - 1
        : Math.ceil(position - START_SLACK_FRAMES);
  }

  private stand(moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    if (moment.nowS >= this.repeatS) {
      this.frame = Math.floor(shownPositionAt(line, moment.nowS));
      this.name();
      this.repeatS = moment.nowS + 1 / framesPerSecond(line.rate);
    }
    this.dueS = this.repeatS;
  }

  /** In reverse a frame is entered at its end. One that has passed while the thread was held up is left out. */
  private run(moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    const way = Math.sign(line.framesPerSecond);
    const entry = way < 0 ? 1 : 0;
    if (moment.nowS >= Math.max(line.sinceS, timeOfPosition(line, this.frame + entry))) {
      const current = Math.floor(positionAt(line, moment.nowS));
      if (way * (current - this.frame) > 0) this.frame = current;
      this.name();
      this.frame += way;
    }
    this.dueS = Math.max(line.sinceS, timeOfPosition(line, this.frame + entry));
  }

  private name(): void {
    const { rate } = this.tap.line;
    this.onFrame(frameToLabel(wrapFrame(this.frame, rate), rate, this.label), rate);
  }
}
