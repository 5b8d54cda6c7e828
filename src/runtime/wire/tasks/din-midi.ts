import { DeviceError } from '../../../drivers/device-error.js';
import { DinMidiPort } from '../../../drivers/midi/din-midi.js';
import type { SerialLineHandle } from '../../../drivers/midi/serial-line.js';
import type { Settings } from '../../../engine/settings/schema.js';
import { midiPortOf } from '../../device-choice.js';
import type { NextTurn, WireContext, WireTask, WireTaskDefinition, WireTurn } from '../wire-task.js';
import { MidiLink } from './midi-link.js';

/** What the task posts to the service that owns the serial line. */
export type PortLoss = Pick<DeviceError, 'device' | 'reason' | 'remedy'>;

/** Runs MIDI on whichever serial line the main thread has lent it, and gives it back if it fails. */
class DinTask implements WireTask {
  descriptors: readonly number[] | undefined;
  private link: MidiLink | null = null;
  private settings: Settings;

  constructor(private readonly context: WireContext) {
    this.settings = context.settings;
  }

  receive(line: SerialLineHandle | null): void {
    const { context } = this;
    this.link = line && new MidiLink(new DinMidiPort(line, context.clock), 'din', context, context.monitorMidi);
    this.link?.configure(this.settings);
    this.descriptors = this.link?.descriptors;
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.link?.configure(settings);
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    if (!this.link) return;
    try {
      this.link.turn(turn, next);
    } catch (error) {
      this.letGo(error);
    }
  }

  read(): void {
    try {
      this.link?.read();
    } catch (error) {
      this.letGo(error);
    }
  }

  private letGo(error: unknown): void {
    if (!(error instanceof DeviceError)) throw error;
    this.receive(null);
    this.context.post({ device: error.device, reason: error.reason, remedy: error.remedy } satisfies PortLoss);
  }
}

export const DIN_MIDI: WireTaskDefinition = {
  name: 'din',
  punctual: true,
  wanted: (settings, simulated) => midiPortOf(settings, simulated).kind === 'real',
  start: (context) => new DinTask(context),
};
