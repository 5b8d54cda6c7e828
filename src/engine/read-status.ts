// From a snapshot to the status that people and programs read. This allocates, so it belongs off the timing path.
import { formatUserBits } from './ltc/word.js';
import type { Settings } from './settings/schema.js';
import { BOX, BOX_AT, INPUT, inputAt, SOURCE_LINE_AT } from './snapshot-layout.js';
import { type EngineStatus, INPUT_STATES, type InputStatus, STATES } from './status.js';
import { framesAhead } from './sync/disagreement.js';
import { INPUT_NAMES, type InputName, kindOf } from './sync/inputs.js';
import { emptyTimeline, shownPositionAt, type Timeline, unpackTimeline } from './sync/timeline.js';
import { warningsOf } from './sync/warnings.js';
import { formatPosition, wrapFrame } from './timecode/label.js';
import { framesPerSecond } from './timecode/rate.js';

const METER_FLOOR_DBFS = -100;

function rounded(value: number, digits: number): number {
  return Math.round(value * 10 ** digits) / 10 ** digits + 0;
}

function inputStatus(slots: Float64Array, name: InputName, followed: Timeline, nowS: number): InputStatus {
  const at = inputAt(INPUT_NAMES.indexOf(name));
  const line = unpackTimeline(slots, emptyTimeline(), at + INPUT.line);
  const state = INPUT_STATES[slots[at + INPUT.state]];
  const running = state === 'running';
  const placed = running || state === 'stopped';
  const isLtc = kindOf(name) === 'ltc';
  const measuredFps = slots[at + INPUT.measuredFps];
  return {
    name,
    state,
    seen: line.motion !== 'absent' || state !== 'absent',
    timecode: placed ? formatPosition(shownPositionAt(line, nowS), line.rate) : null,
    userBits: placed ? formatUserBits(line.userBits) : null,
    rate: placed ? line.rate.name : null,
    measuredFps: running ? rounded(measuredFps, 6) : null,
    driftPpm: running ? rounded((Math.abs(measuredFps) / framesPerSecond(line.rate) - 1) * 1e6, 2) : null,
    jitterUs: running ? rounded(slots[at + INPUT.jitterS] * 1e6, 2) : null,
    differenceFrames: placed && followed.motion !== 'absent' ? rounded(framesAhead(line, followed), 4) : null,
    levelDbfs: isLtc ? rounded(Math.max(METER_FLOOR_DBFS, 20 * Math.log10(slots[at + INPUT.peak])), 1) : null,
    signalToNoiseDb: isLtc && running ? rounded(slots[at + INPUT.signalToNoiseDb], 1) : null,
    dropouts: slots[at + INPUT.dropouts],
    jumps: slots[at + INPUT.jumps],
    repeats: slots[at + INPUT.repeats],
    strays: slots[at + INPUT.strays],
  };
}

/** The status at the engine time `nowS`. */
export function statusOf(slots: Float64Array, settings: Settings, nowS: number): EngineStatus {
  const timeline = unpackTimeline(slots, emptyTimeline());
  const followed = unpackTimeline(slots, emptyTimeline(), SOURCE_LINE_AT);
  const state = STATES[slots[BOX_AT + BOX.state]];
  const generating = slots[BOX_AT + BOX.generating] === 1;
  const present = timeline.motion !== 'absent';
  const input = present && !generating ? (INPUT_NAMES[slots[BOX_AT + BOX.input]] ?? null) : null;
  const position = shownPositionAt(timeline, nowS);
  const holdoverS = Math.max(0, nowS - slots[BOX_AT + BOX.heardS]);
  const inputs = INPUT_NAMES.map((name) => inputStatus(slots, name, followed, nowS));
  const disagreeing = INPUT_NAMES.filter((_, index) => slots[inputAt(index) + INPUT.disagrees] === 1);
  return {
    timecode: present ? formatPosition(position, timeline.rate) : null,
    rate: present ? timeline.rate.name : null,
    state,
    source: generating ? 'internal' : input && kindOf(input),
    input,
    lost: slots[BOX_AT + BOX.lost] === 1,
    motion: timeline.motion,
    frame: present ? wrapFrame(position, timeline.rate) : null,
    framesPerSecond: timeline.framesPerSecond,
    userBits: formatUserBits(timeline.userBits),
    holdoverS: state === 'freewheel' || state === 'jammed' ? rounded(holdoverS, 2) : null,
    freewheelLeftS: state === 'freewheel' ? rounded(Math.max(0, slots[BOX_AT + BOX.freewheelS] - holdoverS), 2) : null,
    phaseErrorUs: state === 'locked' ? rounded(slots[BOX_AT + BOX.phaseErrorS] * 1e6, 2) : null,
    inputs,
    warnings: warningsOf(inputs, disagreeing, settings),
  };
}
