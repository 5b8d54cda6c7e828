// The show on the wire thread. It is always there, idle without a show, since loading code later would hold up MTC.
import type { DatagramSocket } from '../../drivers/network/datagram-socket.js';
import { type CueSinks, type FiredCue, ShowPlayer } from '../../engine/cues/show-player.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { TimedSender } from '../../engine/wire/timed-sender.js';
import type { Counter } from '../shared/reporter.js';
import { Ring } from '../shared/ring.js';
import type { NextTurn, WireContext, WireTask, WireTaskDefinition, WireTurn } from '../wire/wire-task.js';
import { ContactEdges } from './contact-edges.js';
import { CUES, type CuePlan, FIRED, OSC_TARGET_KEYS } from './plan.js';

class Outlets implements CueSinks {
  socket: DatagramSocket | null = null;
  oscTargets: CuePlan['oscTargets'] = [];
  firedRing: Ring | null = null;
  contacts: ContactEdges | null = null;
  private readonly firedCount: Counter;
  private readonly droppedOsc: Counter;

  constructor(private readonly context: WireContext) {
    this.firedCount = context.counter('cuesFired');
    this.droppedOsc = context.counter('cueOscDropped');
  }

  osc(target: number, bytes: Uint8Array, length: number): void {
    const place = this.oscTargets[target - 1];
    if (!(place && this.socket?.send(bytes, length, place))) this.droppedOsc.add();
  }

  contact(contact: number, closed: boolean): void {
    this.contacts?.set(contact, closed);
  }

  fired(record: Readonly<FiredCue>): void {
    const ring = this.firedRing;
    const at = ring ? ring.claim() : -1;
    this.firedCount.add();
    if (!ring || at < 0) return;
    ring.slots[at + FIRED.revision] = record.revision;
    ring.slots[at + FIRED.cue] = record.cue;
    ring.slots[at + FIRED.monotonicS] = this.context.line.monotonicAt(record.atS);
    ring.commit();
  }
}

let shared: { readonly outlets: Outlets; readonly player: ShowPlayer } | undefined;

/** The three tasks have one player, which lasts as long as the thread. */
function stageOf(context: WireContext): NonNullable<typeof shared> {
  if (shared) return shared;
  const outlets = new Outlets(context);
  shared = { outlets, player: new ShowPlayer(outlets) };
  return shared;
}

class CuesTask implements WireTask {
  constructor(
    private readonly player: ShowPlayer,
    private readonly outlets: Outlets,
  ) {}

  configure(settings: Settings): void {
    this.player.configure(settings);
  }

  receive({ armed, program, oscTargets, traces }: Partial<CuePlan>): void {
    const { player, outlets } = this;
    if (armed !== undefined) player.armed = armed;
    if (program) player.load(program);
    if (oscTargets) outlets.oscTargets = oscTargets;
    if (!traces) return;
    outlets.firedRing = new Ring(traces.fired);
    outlets.contacts = new ContactEdges(traces.contacts);
    // A thread that died in mid-pulse has left its contact closed.
    outlets.contacts.openAll();
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    // The traces come with the first show.
    if (!this.outlets.firedRing) return;
    this.player.service(turn);
    next.dueS = this.player.dueS;
  }

  midiSender(): TimedSender {
    return this.player.addMidiCues();
  }
}

/** List it before the cues, so that on a MIDI wire the clock goes first. */
export const MIDI_CLOCK_TASK: WireTaskDefinition = {
  name: 'midi-clock',
  start: (context) => ({ midiSender: () => stageOf(context).player.addClock() }),
};

export const CUES_TASK: WireTaskDefinition = {
  name: CUES,
  punctual: true,
  start: (context) => new CuesTask(stageOf(context).player, stageOf(context).outlets),
};

/** Holds the socket from which cues send OSC. Answers are thrown away. */
export const CUE_OSC_TASK: WireTaskDefinition = {
  name: 'cue-osc',
  wanted: (settings) => OSC_TARGET_KEYS.some((key) => settings[key] !== 'off'),
  async start(context): Promise<WireTask> {
    const { outlets } = stageOf(context);
    const socket = await (await import('../../drivers/network/udp.js')).openUdpSocket({ broadcast: true });
    outlets.socket = socket;
    context.onStop(() => {
      outlets.socket = null;
      socket.close();
    });
    return { descriptors: [socket.descriptor], read: () => void socket.receive() };
  },
};
