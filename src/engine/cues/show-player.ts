import type { CUE_SETTINGS } from '../settings/groups/cues.js';
import type { Settings } from '../settings/schema.js';
import type { ValuesOf } from '../settings/spec.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { CONTACT_COUNT } from './actions.js';
import { ClockSender } from './clock-sender.js';
import { CueSender } from './cue-sender.js';
import { CONTACT_BITS, type CueProgram, EMPTY_PROGRAM } from './program.js';

/** The record is reused, so copy it to keep it. */
export interface FiredCue {
  /** A place in `cues` of the compiled show from which the program of that revision was made. */
  cue: number;
  revision: number;
  atS: number;
}

/** Targets and contacts count from 1. */
export interface CueSinks {
  osc(target: number, bytes: Uint8Array, length: number): void;
  contact(contact: number, closed: boolean): void;
  fired(record: Readonly<FiredCue>): void;
}

type PlayerSettings = ValuesOf<typeof CUE_SETTINGS> & Pick<Settings, 'output.mute'>;

/** Bounds one turn, so that a burst of cues cannot starve the other outputs. */
const MAX_MESSAGES_A_TURN = 8;

/** Everything that a show sends. It starts disarmed. Only `load` and `addMidiPort` allocate. */
export class ShowPlayer {
  /** When `service` next has something to do, if the timeline stays as it is. */
  dueS = Number.POSITIVE_INFINITY;

  private program = EMPTY_PROGRAM;
  private settings: PlayerSettings | undefined;
  private readonly osc = new CueSender(EMPTY_PROGRAM.osc);
  private readonly pulses = new CueSender(EMPTY_PROGRAM.pulses);
  private readonly log = new CueSender(EMPTY_PROGRAM.cues);
  private readonly own = [this.osc, this.pulses, this.log];
  private readonly midi: CueSender[] = [];
  private readonly clocks: ClockSender[] = [];
  private readonly opensS = new Float64Array(CONTACT_COUNT + 1).fill(Number.POSITIVE_INFINITY);
  private readonly record: FiredCue = { cue: 0, revision: 0, atS: 0 };

  constructor(private readonly sinks: CueSinks) {}

  get armed(): boolean {
    return this.log.armed;
  }

  /** Cues that pass while it is off are not made up later. MIDI clock runs either way. */
  set armed(armed: boolean) {
    for (let i = 0; i < this.own.length; i++) this.own[i].armed = armed;
    for (let i = 0; i < this.midi.length; i++) this.midi[i].armed = armed;
  }

  /** The clock and the cues for one MIDI port: give them to its MidiOutput as extras. */
  addMidiPort(): readonly TimedSender[] {
    const [clock, cues] = [new ClockSender(this.program.clock), new CueSender(this.program.midi)];
    cues.armed = this.armed;
    this.clocks.push(clock);
    this.midi.push(cues);
    if (this.settings) this.configure(this.settings);
    return [clock, cues];
  }

  /** It may be called in mid-show: nothing fires again, and a song whose tempo map is unchanged plays on. */
  load(program: CueProgram): void {
    this.program = program;
    this.osc.load(program.osc);
    this.pulses.load(program.pulses);
    this.log.load(program.cues);
    for (const sender of this.midi) sender.load(program.midi);
    for (const sender of this.clocks) sender.load(program.clock);
  }

  /** Leaves `armed` alone: `cues.armed` is for the caller to apply once, at boot. */
  configure(settings: PlayerSettings): void {
    this.settings = settings;
    const muted = settings['output.mute'] || settings['midiclock.mute'];
    for (const { tap } of this.clocks) tap.configure(settings['midiclock.delay'], muted);
    for (const { tap } of this.own) tap.configure(settings['cues.delay'], false);
    for (const { tap } of this.midi) tap.configure(settings['cues.delay'], false);
  }

  /** Sends the OSC, pulses and log records that are due, and sets `dueS`. */
  service(moment: Readonly<WireMoment>): void {
    this.dueS = Number.POSITIVE_INFINITY;
    for (let i = 0; i < this.own.length; i++) {
      const sender = this.own[i];
      sender.plan(moment);
      for (let count = 0; count < MAX_MESSAGES_A_TURN && sender.dueS <= moment.nowS; count++) {
        this.deliver(sender, moment);
        sender.sent();
        sender.plan(moment);
      }
      this.dueS = Math.min(this.dueS, sender.dueS, sender.tap.changeDueS);
    }
    for (let contact = 1; contact <= CONTACT_COUNT; contact++) {
      if (this.opensS[contact] <= moment.nowS) {
        this.opensS[contact] = Number.POSITIVE_INFINITY;
        this.sinks.contact(contact, false);
      }
      this.dueS = Math.min(this.dueS, this.opensS[contact]);
    }
  }

  private deliver(sender: CueSender, moment: Readonly<WireMoment>): void {
    if (sender === this.osc) this.sinks.osc(sender.tag, sender.bytes, sender.length);
    else if (sender === this.pulses) this.pulse(sender.tag, moment);
    else {
      this.record.cue = sender.tag;
      this.record.revision = sender.revision;
      this.record.atS = moment.nowS;
      this.sinks.fired(this.record);
    }
  }

  /** A pulse on a contact that is closed keeps it closed until the later end. */
  private pulse(tag: number, moment: Readonly<WireMoment>): void {
    const contact = tag % (1 << CONTACT_BITS);
    const opensS = moment.nowS + (tag >> CONTACT_BITS) / 1000;
    const closed = this.opensS[contact] < Number.POSITIVE_INFINITY;
    this.opensS[contact] = closed ? Math.max(this.opensS[contact], opensS) : opensS;
    if (!closed) this.sinks.contact(contact, true);
  }
}
