// What is known about a recording of LTC once it has been read. Plain data, fit for JSON.

/** A frame, and the fractional sample of its earliest instant. */
export interface Place {
  readonly timecode: string;
  readonly sample: number;
  readonly reverse: boolean;
}

/**
 * `dropout`: frames are missing, and the count went on meanwhile. `jump`: the count did not go on as it should.
 * `repeat`: a frame came again. `direction`: play turned round. `rate`: the frame rate changed.
 */
export type BreakKind = 'dropout' | 'jump' | 'repeat' | 'direction' | 'rate';

export interface Break {
  readonly kind: BreakKind;
  /** The last frame before the break, and the first after it. */
  readonly before: Place;
  readonly after: Place;
  /** The time between those two frames in which nothing was read. */
  readonly gapSeconds: number;
  /** For a dropout, the frames missing; for a jump, how far it went (below 0 if back); for a repeat, how many. */
  readonly frames: number;
  /** For a change of rate, the new one. */
  readonly rate?: string;
}

export interface Spread {
  readonly lowest: number;
  readonly mean: number;
  readonly highest: number;
}

export interface RecordingReport {
  readonly sampleRateHz: number;
  readonly frames: number;
  readonly first: Place;
  readonly last: Place;
  /** The name of the rate that most frames have, or null if it cannot be told. */
  readonly rate: string | null;
  /** Of the frames at that rate, by the recording's own sample clock. */
  readonly measuredFps: Spread;
  /** How far the mean of that is from the rate's standard speed. */
  readonly speedPpm: number | null;
  /** Those of the first frame, and how many times they changed. */
  readonly userBits: string;
  readonly userBitsChanges: number;
  /** The first thousand breaks in time order, and the number of each kind in all. */
  readonly breaks: readonly Break[];
  readonly breakCounts: Readonly<Record<BreakKind, number>>;
  /** The frames lost in dropouts. */
  readonly missingFrames: number;
  readonly levelDbfs: Spread;
  readonly signalToNoiseDb: Spread;
  /** The frames that reach full scale. */
  readonly clippedFrames: number;
}
