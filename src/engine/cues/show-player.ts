import type { CUE_SETTINGS } from '../settings/groups/cues.js';
import type { Settings } from '../settings/schema.js';
import type { ValuesOf } from '../settings/spec.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { ClockSender } from './clock-sender.js';
import { CueSender } from './cue-sender.js';
import { CONTACT_BITS, CONTACT_COUNT, type CueProgram, EMPTY_PROGRAM, type Playbook } from './program.js';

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

/** Everything that a show sends. It starts disarmed. It allocates only for a new port, show or song. */
export class ShowPlayer {
  /** When `service` next has something to do, if the timeline stays as it is. */
  dueS = Number.POSITIVE_INFINITY;

  private readonly playbook: Playbook = {
    program: EMPTY_PROGRAM,
    armed: false,
    cueDelayMs: 0,
    clockDelayMs: 0,
    clockMuted: false,
  };
  private readonly osc = new CueSender(this.playbook, 'osc');
  private readonly pulses = new CueSender(this.playbook, 'pulses');
  private readonly own = [this.osc, this.pulses, new CueSender(this.playbook, 'cues')];
  private readonly opensS = new Float64Array(CONTACT_COUNT + 1).fill(Number.POSITIVE_INFINITY);
  private readonly record: FiredCue = { cue: 0, revision: 0, atS: 0 };

  constructor(private readonly sinks: CueSinks) {}

  get armed(): boolean {
    return this.playbook.armed;
  }

  /** Cues that pass while it is off are not made up later. MIDI clock runs either way. */
  set armed(armed: boolean) {
    this.playbook.armed = armed;
  }

  /** The clock and the cues for one MIDI port: give them to its MidiOutput as extras. */
  addMidiPort(): readonly TimedSender[] {
    return [this.addClock(), this.addMidiCues()];
  }

  addClock(): TimedSender {
    return new ClockSender(this.playbook);
  }

  addMidiCues(): TimedSender {
    return new CueSender(this.playbook, 'midi');
  }

  /** It may be called in mid-show: nothing fires again, and a song whose tempo map is unchanged plays on. */
  load(program: CueProgram): void {
    this.playbook.program = program;
  }

  /** Leaves `armed` alone: `cues.armOnBoot` is for the caller to apply once, at boot. */
  configure(settings: PlayerSettings): void {
    this.playbook.cueDelayMs = settings['cues.delay'];
    this.playbook.clockDelayMs = settings['midiclock.delay'];
    this.playbook.clockMuted = settings['output.mute'] || settings['midiclock.mute'];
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
      this.record.revision = sender.program.revision;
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
