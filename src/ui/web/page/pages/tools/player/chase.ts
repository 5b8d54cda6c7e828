// Keeps a video on the box's timecode: by its speed while the box runs forwards, and otherwise by seeking.
import { frameToLabel, labelToFrame, shortestDistance, wrapFrame } from '../../../../../../engine/timecode/label.js';
import { framesPerSecond } from '../../../../../../engine/timecode/rate.js';
import type { VideoFrames } from '../../../../../../engine/timecode/video-frames.js';
import type { FramePlayer } from '../../../../../../media/video/frame-player.js';
import { type Position, positionNow } from '../../../box/live.js';

export type ChaseState = 'no timecode' | 'before' | 'after' | 'parked' | 'catching up' | 'following';

const TICK_MS = 40;
/** Past this error a seek is quicker than a change of speed. */
const SEEK_ABOVE_S = 0.5;
const MAX_SEEK_LEAD_S = 3;
/** The change of speed for each second of error, and its bound. */
const [GAIN, MAX_TRIM] = [2, 0.25];
/** Errors under this are left, since each change of speed can be heard. */
const CLOSE_ENOUGH_S = 0.008;
const [SLOWEST, FASTEST] = [0.25, 4];

/** The video's fractional frame that has the box's label. At unlike rates, the second and the share of it are the same. */
function frameFor({ frame, rate }: Position, video: VideoFrames): number {
  const inDay = wrapFrame(frame, rate);
  const label = frameToLabel(Math.floor(inDay), rate);
  const frames = ((label.frames + (inDay % 1)) * video.rate.base) / rate.base;
  return shortestDistance(labelToFrame({ ...label, frames }, video.rate) - video.timecodeOf(0).frames, video.rate);
}

class Chaser {
  private seekBeganMs: number | null = null;
  /** How long the last seek took, and so how far ahead the next one aims. */
  private seekLeadS = 0;

  constructor(
    private readonly video: HTMLVideoElement,
    private readonly player: FramePlayer,
  ) {}

  tick(position: Position | null): ChaseState {
    const { video, player } = this;
    if (!position) {
      video.pause();
      return 'no timecode';
    }
    const frame = frameFor(position, player.frames);
    const fps = framesPerSecond(player.frames.rate);
    const speed = (position.framesPerSecond / position.rate.base) * (player.frames.rate.base / fps);
    const isInside = frame >= 0 && frame < player.lastFrame + 1;
    // A video that has played to its end would start again from its beginning.
    if (frame >= 0 && frame < player.lastFrame - 1 && !video.ended && speed >= SLOWEST && speed <= FASTEST)
      return this.run(player.frames.seekTime(0) + (frame - 0.5) / fps, speed);
    const wanted = Math.min(Math.max(0, Math.floor(frame)), player.lastFrame);
    // A video that is paused in play can show the frame after the one that its time names.
    const wasPlaying = !video.paused;
    video.pause();
    if (wasPlaying || (!video.seeking && player.frame !== wanted)) player.seek(wanted);
    if (!isInside) return frame < 0 ? 'before' : 'after';
    return speed === 0 ? 'parked' : 'following';
  }

  private run(wantedS: number, speed: number): ChaseState {
    const { video } = this;
    if (video.seeking) return 'catching up';
    if (this.seekBeganMs !== null)
      this.seekLeadS = Math.min((performance.now() - this.seekBeganMs) / 1000, MAX_SEEK_LEAD_S);
    this.seekBeganMs = null;
    const errorS = wantedS - video.currentTime;
    if (Math.abs(errorS) > SEEK_ABOVE_S) {
      this.seekBeganMs = performance.now();
      video.currentTime = wantedS + speed * this.seekLeadS;
      return 'catching up';
    }
    const trim = Math.abs(errorS) < CLOSE_ENOUGH_S ? 0 : Math.max(-MAX_TRIM, Math.min(GAIN * errorS, MAX_TRIM));
    video.playbackRate = Number((speed * (1 + trim)).toFixed(3));
    // A pause that overtakes it rejects it, and the next tick sees to that.
    if (video.paused) video.play().catch(() => {});
    return Math.abs(errorS) * framesPerSecond(this.player.frames.rate) < 2 ? 'following' : 'catching up';
  }
}

/** Returns the function that ends it. */
export function chase(video: HTMLVideoElement, player: FramePlayer, onState: (state: ChaseState) => void): () => void {
  const chaser = new Chaser(video, player);
  const timer = setInterval(() => onState(chaser.tick(positionNow())), TICK_MS);
  return () => {
    clearInterval(timer);
    video.pause();
    video.playbackRate = 1;
  };
}
