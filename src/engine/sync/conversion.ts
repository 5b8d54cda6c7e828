import type { Settings } from '../settings/schema.js';
import { frameNearLabel } from '../settings/timecodes.js';
import { frameToLabel, labelToFrame, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../timecode/rate.js';
import { countsAlike } from './rates.js';
import type { StepTime } from './step-time.js';
import { copyTimeline, emptyTimeline, GROUP_FLAGS_MASK, shownPositionAt, type Timeline } from './timeline.js';

function hashOf(text: string): number {
  return [...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193), 1);
}

/** Offset and rate conversion: from the line in the source's counting to the timeline that the outputs send. */
export class Conversion {
  readonly timeline: Timeline = emptyTimeline();
  /** The output is at `shiftFrames + scale * (the source's position)`. Both are fixed for an epoch. */
  shiftFrames = 0;
  private scale = 1;
  /** Stands for the settings that it works by, so that another engine can tell whether it has the same. */
  settingsMark = 0;

  private offset = '00:00:00:00';
  private anchor = '00:00:00:00';
  private outputRate: Rate | null = null;
  private source: Readonly<Timeline> | null = null;
  private sourceEpoch = -1;
  private sourceRate: Rate = RATES[25];
  private epoch = 0;
  private sinceS = 0;

  constructor(private readonly time: Readonly<StepTime>) {}

  configure(settings: Settings): void {
    const outputRate = settings['output.rate'] === 'source' ? null : RATES[settings['output.rate']];
    const reanchors = settings['output.anchor'] !== this.anchor && this.timeline.rate !== this.sourceRate;
    const changesRate = (outputRate ?? this.sourceRate) !== this.timeline.rate;
    if (settings.offset !== this.offset || reanchors || changesRate) this.source = null;
    this.offset = settings.offset;
    this.anchor = settings['output.anchor'];
    this.outputRate = outputRate;
    this.settingsMark = hashOf(`${this.offset} ${this.anchor} ${settings['output.rate']}`);
  }

  update(source: Readonly<Timeline>): void {
    const { timeline } = this;
    // Without conversion, learning that 30 is really 29.97 only renames the rate.
    const sameRate = this.outputRate ? source.rate === this.sourceRate : countsAlike(source.rate, this.sourceRate);
    this.sourceRate = source.rate;
    if (source !== this.source || source.epoch !== this.sourceEpoch || !sameRate) this.beginEpoch(source);
    copyTimeline(source, timeline);
    timeline.rate = this.outputRate ?? source.rate;
    timeline.frame = this.shiftFrames + this.scale * source.frame;
    timeline.framesPerSecond *= this.scale;
    timeline.epoch = this.epoch;
    timeline.sinceS = this.sinceS;
    if (source.motion !== 'running') timeline.frame = Math.floor(timeline.frame + 1e-6);
    // Colour framing is a promise about the labels, which no longer holds once they are changed.
    if (this.shiftFrames !== 0 || this.scale !== 1) timeline.flags &= GROUP_FLAGS_MASK;
  }

  /** Counts epochs on from another engine's, so that no output takes a new line for the old one. */
  countOnFrom(timeline: Readonly<Timeline>): void {
    this.epoch = timeline.epoch;
  }

  /** Carries on an epoch that another engine began, with the anchor that it had taken. */
  resume(source: Readonly<Timeline>, timeline: Readonly<Timeline>, shiftFrames: number): void {
    this.update(source);
    this.shiftFrames = shiftFrames;
    this.epoch = timeline.epoch;
    this.sinceS = timeline.sinceS;
    this.update(source);
  }

  private beginEpoch(source: Readonly<Timeline>): void {
    const { rate } = source;
    const outputRate = this.outputRate ?? rate;
    const sourceBegins = source === this.source && source.epoch !== this.sourceEpoch;
    this.sinceS = sourceBegins ? source.sinceS : Math.max(source.sinceS, this.time.horizonS);
    this.source = source;
    this.sourceEpoch = source.epoch;
    this.epoch++;
    this.scale = framesPerSecond(outputRate) / framesPerSecond(rate);
    this.shiftFrames = frameNearLabel(this.offset, rate);
    if (outputRate === rate) return;

    const position = Math.floor(shownPositionAt(source, this.sinceS));
    const timeOfDay = wrapFrame(position + this.shiftFrames, rate);
    const hour = { hours: frameToLabel(timeOfDay, rate).hours, minutes: 0, seconds: 0, frames: 0 };
    const anchorAt = (at: Rate): number =>
      this.anchor === 'hour' ? labelToFrame(hour, at) : frameNearLabel(this.anchor, at);
    this.shiftFrames = anchorAt(outputRate) + this.scale * (timeOfDay - position - anchorAt(rate));
  }
}
