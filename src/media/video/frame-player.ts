// Steps, seeks and watches an HTML video element by the frame.

import { framesPerSecond } from '../../engine/timecode/rate.js';
import type { Timecode, TimecodeLike } from '../../engine/timecode/timecode.js';
import { VideoFrames, type VideoFramesOptions } from '../../engine/timecode/video-frames.js';

/** The part of an HTMLVideoElement that is used. */
export interface VideoElement {
  currentTime: number;
  readonly duration: number;
  pause(): void;
  addEventListener(type: 'seeked', listener: () => void): void;
  removeEventListener(type: 'seeked', listener: () => void): void;
}

export class FramePlayer {
  readonly frames: VideoFrames;

  constructor(
    private readonly video: VideoElement,
    options?: VideoFramesOptions,
  ) {
    this.frames = new VideoFrames(options);
  }

  /** The frame on show, from 0. */
  get frame(): number {
    return Math.min(this.frames.frameAt(this.video.currentTime), this.lastFrame);
  }

  /** Its `format` gives the other forms: `frames`, `hms`, `seconds`, `milliseconds`. */
  get timecode(): Timecode {
    return this.frames.timecodeOf(this.frame);
  }

  /** To a frame from 0, or to a timecode in any text form, or as `HH:MM:SS` with `{ hms: true }`. */
  seek(target: number | TimecodeLike, { hms = false } = {}): void {
    const frame = typeof target === 'number' ? Math.floor(target) : this.frames.frameOf(hms ? `${target}:00` : target);
    this.video.currentTime = this.frames.seekTime(Math.min(frame, this.lastFrame));
  }

  /** Pauses, and moves by `count` frames; backwards below zero. */
  step(count = 1): void {
    this.video.pause();
    this.seek(this.frame + count);
  }

  /** Calls `listener` on each new frame, or every `intervalMs`, and after each seek. Returns the function that stops it. */
  listen(listener: (timecode: Timecode, frame: number) => void, intervalMs?: number): () => void {
    let reported: number | undefined;
    const report = (): void => {
      reported = this.frame;
      listener(this.frames.timecodeOf(reported), reported);
    };
    const poll = (): void => {
      if (intervalMs !== undefined || this.frame !== reported) report();
    };
    const timer = setInterval(poll, intervalMs ?? 250 / framesPerSecond(this.frames.rate));
    this.video.addEventListener('seeked', report);
    return () => {
      clearInterval(timer);
      this.video.removeEventListener('seeked', report);
    };
  }

  get lastFrame(): number {
    const { duration } = this.video;
    return Number.isFinite(duration)
      ? this.frames.frameAt(duration - 0.25 / framesPerSecond(this.frames.rate))
      : Number.POSITIVE_INFINITY;
  }
}
