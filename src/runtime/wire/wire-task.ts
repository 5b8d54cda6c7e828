// A plug-in of the wire thread. List each in tasks.ts; docs/runtime.md has the rules.
import type { Clock } from '../../drivers/clock/clock.js';
import type { Command } from '../../engine/commands.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { ObservationSink } from '../../engine/sync/observation.js';
import type { MessageWriter, TimedSender, WireMoment } from '../../engine/wire/timed-sender.js';
import type { Part, PartContext } from '../part.js';
import type { ClockLine } from '../shared/clock-line.js';

export type MidiOutputName = 'din' | 'usb' | 'rtp';

/** One turn of the wire thread's loop. `nowS` is engine time. */
export interface WireTurn extends WireMoment {
  monotonicS: number;
  /** False once the engine has not stepped for a quarter of a second. The timeline still holds for a while. */
  isAdvancing: boolean;
  /** Whether a sound card is playing the engine's output. */
  isPlaying: boolean;
}

/** For a task to fill in. V8 would allocate a number that was returned, or read from tasks of many classes. */
export interface NextTurn {
  /** The engine time at which the task next needs a turn. It starts each turn as Infinity. */
  dueS: number;
}

export interface WireContext extends PartContext {
  /** The monotonic clock, with which drivers stamp. */
  readonly clock: Clock;
  /** From that clock to engine time and back. It is kept up to date in place. */
  readonly line: Readonly<ClockLine>;
  /** Hands an observation, stamped in engine time, to the engine. */
  readonly observe: ObservationSink;
  /** The engine's newest snapshot, for what the timeline does not say. */
  snapshot(): Float64Array;
  /** To the main thread's `TaskChannel` of this task's name. It allocates. */
  post(message: unknown): void;
  /** What all tasks want sent on a MIDI output, for the task that drives it. They follow those tasks' restarts. */
  midiSenders(output: MidiOutputName): TimedSender[];
  /** Shows a message of the DIN output in the simulated rack. */
  readonly monitorMidi: MessageWriter;
}

/** No method may block, and `turn` and `read` must not allocate. */
export interface WireTask {
  /** Called on every turn, which is at least every 20 ms: sends what is due, and sets `next.dueS`. */
  turn?(turn: Readonly<WireTurn>, next: NextTurn): void;
  /** What to wait on; -1 is polled. Assign a new array to change them. */
  readonly descriptors?: readonly number[];
  /** A descriptor is worth reading. Read a little, such as 16 packets: what is left brings another call. */
  read?(turn: Readonly<WireTurn>): void;
  /** After each change of the settings. */
  configure?(settings: Settings): void;
  /** Each command that the box takes, such as `arm`. */
  command?(command: Command): void;
  /** From the main thread's `TaskChannel`. */
  receive?(message: unknown): void;
  /** Makes this task's messages for one MIDI output, where they give way to quarter-frames. */
  midiSender?(output: MidiOutputName): TimedSender | null;
}

export interface WireTaskDefinition extends Part {
  /** Its messages carry time, so the thread wakes a little before each `dueS` and spins up to it. */
  readonly punctual?: boolean;
  start(context: WireContext): WireTask | Promise<WireTask>;
}
