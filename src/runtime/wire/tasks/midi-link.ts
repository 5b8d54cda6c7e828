import type { MidiPort } from '../../../drivers/midi/midi-port.js';
import { MidiInput } from '../../../engine/midi/midi-input.js';
import { MidiOutput } from '../../../engine/midi/midi-output.js';
import type { Settings } from '../../../engine/settings/schema.js';
import type { MessageWriter } from '../../../engine/wire/timed-sender.js';
import type { NextTurn, WireContext, WireTask, WireTurn } from '../wire-task.js';

/** MTC and MMC in and out on one open port. */
export class MidiLink implements WireTask {
  descriptors: readonly number[];
  private readonly input: MidiInput;
  private readonly output: MidiOutput;
  private readonly arrived = { bytes: new Uint8Array(0) as Uint8Array, length: 0, atS: 0.5 };

  constructor(
    private readonly port: MidiPort,
    name: 'din' | 'usb',
    private readonly context: WireContext,
    onSent: MessageWriter = () => {},
  ) {
    const sent = context.counter('midiMessagesSent');
    const dropped = context.counter('midiMessagesDropped');
    const write: MessageWriter = (bytes, length) => {
      (port.write(bytes, length) ? sent : dropped).add();
      onSent(bytes, length);
    };
    this.descriptors = [port.descriptor];
    this.input = new MidiInput(`mtc-${name}`, context.observe);
    this.output = new MidiOutput(port.byteS, write, context.midiSenders(name));
  }

  configure(settings: Settings): void {
    this.input.configure(settings);
    this.output.configure(settings);
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    this.output.service(turn);
    next.dueS = this.output.dueS;
  }

  read(): void {
    const chunk = this.port.read();
    if (!chunk) return;
    this.arrived.bytes = chunk.bytes;
    this.arrived.length = chunk.length;
    this.arrived.atS = this.context.line.engineAt(chunk.monotonicS);
    this.input.write(this.arrived, this.port.byteS);
  }
}
