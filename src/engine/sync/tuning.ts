/** How far one kind of source is trusted. */
export interface SourceTuning {
  /** Observations that must follow from each other before a lock or a jump is believed. */
  readonly confirmations: number;
  /** Times that it must name the same frame before it counts as stopped. */
  readonly stopConfirmations: number;
  /** Frames from one observation to the next, or 0 if they come when they like. */
  readonly stepFrames: number;
  /** Whether the speed in an observation was measured, and is not just the nominal one. */
  readonly measuresSpeed: boolean;
  /** The timing scatter that is assumed until it has been measured. At 0 each observation is taken as exact. */
  readonly jitterS: number;
  /** Its speed is not judged on fewer frames than this, however little they scatter. */
  readonly timingFrames: number;
  /** It has dropped out after both this many frames and this long without an observation. */
  readonly silenceFrames: number;
  readonly silenceS: number;
}

const ltc: SourceTuning = {
  confirmations: 3,
  stopConfirmations: 2,
  stepFrames: 1,
  measuresSpeed: true,
  jitterS: 4e-6,
  timingFrames: 0,
  // A splice spoils up to two frames, and it takes two more to see that it is a jump and no failure.
  silenceFrames: 4.7,
  silenceS: 0.06,
};

// The reader has already seen two sequences agree.
const mtc: SourceTuning = {
  confirmations: 4,
  stopConfirmations: 1,
  stepFrames: 0.25,
  measuresSpeed: false,
  jitterS: 500e-6,
  timingFrames: 0,
  // After a jump it can take the reader six frames to see that.
  silenceFrames: 6.5,
  silenceS: 0.1,
};

// Packets are dated by the quickest so far, so at first their error is smooth, and looks like a speed.
const rtpMidi: SourceTuning = { ...mtc, timingFrames: 30 };

const artnet: SourceTuning = { ...mtc, stopConfirmations: 2, stepFrames: 1, jitterS: 1e-3 };

const link: SourceTuning = { ...mtc, confirmations: 1, stepFrames: 0, measuresSpeed: true, jitterS: 0, silenceS: 0.5 };

const clock: SourceTuning = { ...link, measuresSpeed: false, jitterS: 300e-6, silenceS: 10 };

/** Every constant that decides how the box follows. */
export const TUNING = {
  ltc,
  mtc,
  rtpMidi,
  artnet,
  link,
  clock,

  /** A speed within this share of a standard rate is taken to count as that rate does. */
  standardSpeedShare: 0.005,
  /** After a gap this long, or a sudden change of speed this large, LTC may be from another machine. */
  newSourceGapS: 2,
  newSourceSpeedShare: 0.01,

  /** How far the time between two frames may be from their own length, for one to follow the other. */
  spacingShare: 0.3,
  /** Where a source gives no speed, a next label that takes this many frames to come is a step back. */
  latestLabelFrames: 2.3,
  /** Observations that took less than this share of their nominal time came in one burst, and show no phase. */
  bunchedShare: 0.1,
  /** A new run with this much scatter probably has a second jump in it. Less will do if it is this far off speed. */
  raggedFrames: 0.35,
  raggedOffSpeedFrames: 0.08,
  raggedSpeedShare: 0.1,
  /** How far a frame may be from where its own speed and the last one's put it: at once, and for each frame between. */
  spliceFrames: 0.01,
  spliceShare: 0.002,
  /** A change of speed this large from one frame to the next is a splice too. */
  spliceSpeedShare: 0.05,
  /** A full frame this near to a running source's position is a stop only if the source then falls silent. */
  runningFullFrameFrames: 2,
  /** A source has stopped once it has stood this long on the frame that it named. */
  standingFrames: 1,
  /** How long an input counts as acquiring, or as outside the window, after its last frame. */
  lingerS: 0.5,

  /** The memories, in frames, of the lines that are fitted to a source. The longest that fits is used. */
  fitMemoriesFrames: [0.7, 2.5, 8, 25, 80, 250, 750],
  /** Two fits agree while their positions are within this many standard errors. */
  fitAgreementSigmas: 4,
  /** Points in a row for which a long memory must misfit before it is given up. */
  misfitsToRestart: 4,
  /** Scatter below this is not worth a shorter memory. */
  minJitterS: 1e-6,
  /** One observation this many standard deviations off is left out; a second in a row is believed. */
  outlierSigmas: 8,
  /** A steady source that is suddenly this far off has stepped. Fitting a slope to that would overshoot. */
  phaseStepFrames: 0.5,
  /** The step may reach into the next points, so these keep the old speed where the source does not give one. */
  heldSpeedPoints: 2,
  /** How far from its nominal speed a source is expected to be, until its own timing says otherwise. */
  nominalSpeedShare: 0.001,
  /** The line for holdover starts again only if the source leaves it by this much, so it averages through wander. */
  steadyPhaseS: 250e-6,
  /** That line is trusted once it spans this many frames. */
  steadyFrames: 25,
  /** A steady source that gives no speed must keep a new one for this long, before the box would run on at it. */
  newSpeedFrames: 2,
  /** A play speed that differs by less than this from the one remembered is the same crystal. */
  sameCrystalShare: 20e-6,

  /**
   * 23.976 and 29.97 are told from 24 and 30 once the speed is known this well, and is this many standard errors
   * from halfway between them; or else after this long.
   */
  rateErrorShare: 150e-6,
  rateSigmas: 5,
  rateSettleS: 3,
  /** Half of the 1000 ppm between the two. */
  siblingShare: 500e-6,
  /** Once the rate is settled, it takes a speed this near to the other, for this long, to change it. */
  resettleShare: 300e-6,
  resettleFrames: 125,
  /** 30df is rare, and 29.97df that is sped up is not, so the first is believed only of a speed this true and steady. */
  trueThirtyShare: 200e-6,

  /** Two positions this close name the same time. */
  agreeFrames: 0.5,
  /** Two sources of one show jump a few frames apart, so a disagreement is told only once it has lasted this long. */
  disagreeAfterS: 0.5,
  /** A phase error up to this is steered away, without a skipped or repeated frame; a larger one is a jump. */
  slewFrames: 0.6,
  /** The time constant of that steering, which grows with the source's jitter. */
  steerS: 0.08,
  steerPerJitter: 400,
  maxSteerS: 2,
  /** The most by which steering changes the speed. Readers follow far more than this. */
  maxSlewShare: 0.02,
  /** How long a preferred source must run without a break before the box returns to it. */
  returnAfterS: 2,
  /** How long a first lock waits for a better source that has begun to arrive. */
  preferredGraceS: 0.3,
  /** How long "jam once" measures the source's speed. */
  jamLearnS: 10,
  /** A fault that keeps recurring is counted each time, but logged only this often. */
  logIntervalS: 0.5,
} as const;
