// The engine's state as plain numbers, which cross threads and outlive a crashed one.
import type { LtcInput } from './ltc/input.js';
import { BOX, BOX_AT, INPUT, inputAt, SOURCE_LINE_AT } from './snapshot-layout.js';
import { INPUT_STATES, STATES } from './status.js';
import type { Conversion } from './sync/conversion.js';
import type { Disagreement } from './sync/disagreement.js';
import type { Follower } from './sync/follower.js';
import type { Generator } from './sync/generator.js';
import type { StepTime } from './sync/step-time.js';
import { emptyTimeline, packTimeline, unpackTimeline } from './sync/timeline.js';
import type { Tracker } from './sync/tracker.js';

export interface EngineParts {
  readonly time: StepTime;
  readonly trackers: readonly Tracker[];
  readonly ltcInputs: readonly LtcInput[];
  readonly disagreements: readonly Disagreement[];
  readonly follower: Follower;
  readonly generator: Generator;
  readonly conversion: Conversion;
  generating: boolean;
}

function writeInput(parts: EngineParts, input: number, slots: Float64Array): void {
  const at = inputAt(input);
  const { state, line, run, faults } = parts.trackers[input];
  slots[at + INPUT.state] = INPUT_STATES.indexOf(state);
  slots[at + INPUT.measuredFps] = run.coastingFps;
  slots[at + INPUT.jitterS] = run.fit.jitterS;
  slots[at + INPUT.disagrees] = parts.disagreements[input].found ? 1 : 0;
  slots[at + INPUT.dropouts] = faults.dropouts;
  slots[at + INPUT.jumps] = faults.jumps;
  slots[at + INPUT.repeats] = faults.repeats;
  slots[at + INPUT.strays] = faults.strays;
  packTimeline(line, slots, at + INPUT.line);
  if (input >= parts.ltcInputs.length) return;
  slots[at + INPUT.peak] = parts.ltcInputs[input].peak;
  slots[at + INPUT.signalToNoiseDb] = parts.ltcInputs[input].signalToNoiseDb;
}

export function writeSnapshot(parts: EngineParts, slots: Float64Array): void {
  const { follower, generator, generating, conversion } = parts;
  const generatorState = generator.line.motion === 'running' ? 'generating' : 'stopped';
  packTimeline(conversion.timeline, slots);
  packTimeline(generating ? generator.line : follower.line, slots, SOURCE_LINE_AT);
  slots[BOX_AT + BOX.state] = STATES.indexOf(generating ? generatorState : follower.state);
  slots[BOX_AT + BOX.generating] = generating ? 1 : 0;
  slots[BOX_AT + BOX.input] = follower.input;
  slots[BOX_AT + BOX.lost] = follower.lost ? 1 : 0;
  slots[BOX_AT + BOX.heardS] = follower.heardS;
  slots[BOX_AT + BOX.freewheelS] = follower.freewheelS;
  slots[BOX_AT + BOX.phaseErrorS] = follower.steering.phaseErrorS;
  slots[BOX_AT + BOX.shiftFrames] = conversion.shiftFrames;
  slots[BOX_AT + BOX.settingsMark] = conversion.settingsMark;
  slots[BOX_AT + BOX.rateSettled] = follower.steering.rateSettled ? 1 : 0;
  slots[BOX_AT + BOX.inputS] = parts.time.inputS;
  slots[BOX_AT + BOX.horizonS] = parts.time.horizonS;
  for (let input = 0; input < parts.trackers.length; input++) writeInput(parts, input, slots);
}

function restoreInput({ input, run, faults }: Tracker, slots: Float64Array): void {
  const at = inputAt(input);
  run.coastingFps = slots[at + INPUT.measuredFps];
  for (const count of ['dropouts', 'jumps', 'repeats', 'strays'] as const) faults[count] = slots[at + INPUT[count]];
}

function restoreFollower({ follower, trackers }: EngineParts, slots: Float64Array): void {
  unpackTimeline(slots, follower.line, SOURCE_LINE_AT);
  follower.state = STATES[slots[BOX_AT + BOX.state]];
  follower.input = slots[BOX_AT + BOX.input];
  follower.lost = slots[BOX_AT + BOX.lost] === 1;
  follower.heardS = slots[BOX_AT + BOX.heardS];
  follower.steering.rateSettled = slots[BOX_AT + BOX.rateSettled] === 1;
  follower.resume(trackers[follower.input] ?? null);
}

/** The settings may have changed while no engine ran, and what they rule out is not restored. */
export function restoreSnapshot(slots: Float64Array, parts: EngineParts): void {
  const { generating, conversion, time } = parts;
  const wasGenerating = slots[BOX_AT + BOX.generating] === 1;
  const sent = unpackTimeline(slots, emptyTimeline());
  const saved = unpackTimeline(slots, emptyTimeline(), SOURCE_LINE_AT);
  time.inputS = slots[BOX_AT + BOX.inputS];
  time.horizonS = slots[BOX_AT + BOX.horizonS];
  for (const tracker of parts.trackers) restoreInput(tracker, slots);
  if (generating && wasGenerating) parts.generator.resume(saved);
  if (!generating && !wasGenerating) restoreFollower(parts, slots);

  const { line } = generating ? parts.generator : parts.follower;
  const isSameLine = generating === wasGenerating && line.epoch === saved.epoch;
  if (isSameLine && conversion.settingsMark === slots[BOX_AT + BOX.settingsMark])
    conversion.resume(line, sent, slots[BOX_AT + BOX.shiftFrames]);
  else conversion.countOnFrom(sent);
}
