// What the engine tells the operator. Events are numbers on the timing path, and become words on another thread.
import { formatPosition } from '../timecode/label.js';
import { RATES, type Rate } from '../timecode/rate.js';
import { INPUT_NAMES, type InputName, inputTitle } from './inputs.js';
import { OUTPUT_RATES } from './rates.js';

type Severity = 'info' | 'warning' | 'error';

type Wording = (input: string, amount: number, rate: Rate) => string;

function frames(amount: number): string {
  const rounded = Number(Math.abs(amount).toFixed(1));
  return `${rounded} frame${rounded === 1 ? '' : 's'}`;
}

const EVENT_TYPES = {
  lock: ['info', (input, _, rate) => `Locked to ${input} at ${rate.name} fps`],
  dropout: ['warning', (input) => `${input} dropped out`],
  recovery: ['info', (input, seconds) => `${input} is back after ${seconds.toFixed(2)} s`],
  jump: ['warning', (input, amount) => `${input} jumped ${frames(amount)} ${amount < 0 ? 'back' : 'ahead'}`],
  repeat: ['warning', (input) => `${input} repeated a frame`],
  stray: ['warning', (input) => `${input} sent a stray frame, which was ignored`],
  reverse: ['info', (input, way) => `${input} now runs ${way < 0 ? 'in reverse' : 'forward'}`],
  rate: ['warning', (input, _, rate) => `${input} changed to ${rate.name} fps`],
  outside: ['warning', (input) => `${input} is outside the accepted window, and is ignored`],
  disagree: ['warning', (input, amount) => `${input} disagrees: ${frames(amount)} ${amount < 0 ? 'behind' : 'ahead'}`],
  failover: ['warning', (input) => `Failed over to ${input}`],
  return: ['info', (input) => `Returned to ${input}`],
  stop: ['info', (input) => `${input} stopped`],
  jam: ['info', (input) => `Running on, jammed to ${input}`],
  loss: ['error', (input) => `Lost ${input}: freewheel ran out, and the outputs stopped`],
  overrun: ['error', (_, seconds) => `An audio overrun lost ${(seconds * 1000).toFixed(0)} ms`],
} as const satisfies Record<string, readonly [Severity, Wording]>;

export type EventKind = keyof typeof EVENT_TYPES;

const EVENT_KINDS = Object.keys(EVENT_TYPES) as EventKind[];

export interface EngineEvent {
  kind: EventKind;
  atS: number;
  /** A place in INPUT_NAMES, or NO_INPUT. */
  input: number;
  /** Where it happened, at `rate`; NaN if there was no timecode. */
  frame: number;
  rate: Rate;
  /** Frames or seconds, as the kind's wording has it. */
  amount: number;
}

/** The event is reused, so copy it to keep it. */
export type EventSink = (event: Readonly<EngineEvent>) => void;

export function emptyEvent(): EngineEvent {
  return { kind: 'lock', atS: 0, input: 0, frame: 0, rate: RATES[25], amount: 0 };
}

/** An event as the log shows it. */
export interface EventDescription {
  readonly kind: string;
  readonly severity: Severity;
  readonly input: InputName | null;
  readonly timecode: string | null;
  readonly message: string;
}

export function describeEvent({ kind, input, frame, rate, amount }: Readonly<EngineEvent>): EventDescription {
  const [severity, wording]: readonly [Severity, Wording] = EVENT_TYPES[kind];
  const name = INPUT_NAMES[input] ?? null;
  const timecode = Number.isNaN(frame) ? null : formatPosition(frame, rate);
  return {
    kind,
    severity,
    input: name,
    timecode,
    message: wording(name ? inputTitle(name) : 'the source', amount, rate),
  };
}

export const EVENT_SLOTS = 6;

export function packEvent(event: Readonly<EngineEvent>, slots: Float64Array, at = 0): void {
  slots[at] = EVENT_KINDS.indexOf(event.kind);
  slots[at + 1] = event.atS;
  slots[at + 2] = event.input;
  slots[at + 3] = event.frame;
  slots[at + 4] = OUTPUT_RATES.indexOf(event.rate);
  slots[at + 5] = event.amount;
}

export function unpackEvent(slots: Float64Array, into: EngineEvent, at = 0): EngineEvent {
  into.kind = EVENT_KINDS[slots[at]];
  into.atS = slots[at + 1];
  into.input = slots[at + 2];
  into.frame = slots[at + 3];
  into.rate = OUTPUT_RATES[slots[at + 4]];
  into.amount = slots[at + 5];
  return into;
}
