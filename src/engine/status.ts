// The engine's state as an operator reads it. It is plain JSON, and is what `GET /api/status` serves.
import type { InputName, SourceKind } from './sync/inputs.js';
import type { Motion } from './sync/timeline.js';

export const STATES = ['waiting', 'locked', 'freewheel', 'jammed', 'generating', 'stopped'] as const;

export type State = (typeof STATES)[number];

export const INPUT_STATES = ['absent', 'acquiring', 'running', 'stopped', 'outside'] as const;

/** Acquiring: frames arrive, but do not yet agree or prove their rate. Outside: not in the accepted window. */
export type InputState = (typeof INPUT_STATES)[number];

/** One input's health. A figure is null when there is nothing to measure it on. */
export interface InputStatus {
  readonly name: InputName;
  readonly state: InputState;
  /** Whether it has carried timecode since the box started. */
  readonly seen: boolean;
  readonly timecode: string | null;
  readonly userBits: string | null;
  /** How it counts. */
  readonly rate: string | null;
  /** How fast it really runs by the box's clock, below zero in reverse, and how far that is from `rate`. */
  readonly measuredFps: number | null;
  readonly driftPpm: number | null;
  /** The RMS scatter of its frames' timing. */
  readonly jitterUs: number | null;
  /** How far it is ahead of the time that the box follows, before offset and rate conversion. */
  readonly differenceFrames: number | null;
  /** LTC inputs only. The level is the peak of whatever is on the jack, timecode or not. */
  readonly levelDbfs: number | null;
  readonly signalToNoiseDb: number | null;
  /** Counts since the box started. */
  readonly dropouts: number;
  readonly jumps: number;
  readonly repeats: number;
  readonly strays: number;
}

export interface EngineStatus {
  /** Of the output, now. */
  readonly timecode: string | null;
  readonly rate: string | null;
  readonly state: State;
  readonly source: SourceKind | 'internal' | null;
  /** The input that is followed, or was last. */
  readonly input: InputName | null;
  /** Stopped because freewheel ran out, and not because the source or the operator stopped. */
  readonly lost: boolean;
  readonly motion: Motion;
  /** The output's fractional position within the day and its speed, so that a display can count between reports. */
  readonly frame: number | null;
  readonly framesPerSecond: number;
  readonly userBits: string;
  /** In freewheel and jam: the time since the source was last heard. */
  readonly holdoverS: number | null;
  readonly freewheelLeftS: number | null;
  /** While locked: how far the source's last frame was ahead of the output's phase. */
  readonly phaseErrorUs: number | null;
  readonly inputs: readonly InputStatus[];
  /** What is wrong with the sources now, in plain words. */
  readonly warnings: readonly string[];
}
