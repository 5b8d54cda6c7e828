// The link's wire task on virtual rigs. Engine time is the true time, and each machine has a monotonic clock of its own.
import { SimulatedNetwork } from '../../../src/drivers/network/simulated-network.js';
import { PACKET_BYTES } from '../../../src/engine/link/courier.js';
import { REPORT_SLOTS, readReport } from '../../../src/engine/link/report.js';
import type { LinkRole } from '../../../src/engine/link/station.js';
import type { Place } from '../../../src/engine/network/address.js';
import type { SettingsPatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import type { Observation } from '../../../src/engine/sync/observation.js';
import type { WireMoment } from '../../../src/engine/wire/timed-sender.js';
import { planMark, type TimePlan } from '../../../src/runtime/link/plan.js';
import { TimeTask } from '../../../src/runtime/link/time-task.js';
import { ClockLine } from '../../../src/runtime/shared/clock-line.js';
import { allocateLatest, Latest } from '../../../src/runtime/shared/latest.js';
import { Counter } from '../../../src/runtime/shared/reporter.js';
import { type Random, seededRandom } from '../random.js';
import { Studio } from '../studio/studio.js';

export const KEY = new Uint8Array(16).fill(1);
const PORT = 8013;
/** Rigs run by turns, this long each. */
const SLICE_S = 0.002;

interface EngineLike {
  observe(observation: Observation): void;
  writeSnapshot(slots: Float64Array): void;
}

export interface Wiring {
  network: SimulatedNetwork;
  random: Random;
  nowS(): number;
}

/** One machine's time task, as a task of a VirtualRig. */
export class LinkPort {
  readonly address: Place;
  readonly line = new ClockLine();
  readonly counters: Record<string, Counter> = {};
  /** Every packet that it sent. */
  readonly sent: { bytes: Uint8Array; to: Place }[] = [];
  isUp = true;
  private task!: TimeTask;
  private readonly next = { dueS: Infinity };
  private plan: TimePlan;
  private readonly socket;
  private readonly settings;
  private readonly report;

  constructor(
    private readonly wiring: Wiring,
    number: number,
    role: LinkRole,
    private readonly engine: EngineLike,
    plan: Partial<TimePlan> = {},
  ) {
    const { network, random } = wiring;
    Object.assign(this.line, { monotonicS: random.between(0, 1e6), ratio: 1 + random.between(-50e-6, 50e-6) });
    this.address = { address: 0x0a000000 + number, port: PORT };
    this.socket = network.open(this.address.address, { port: PORT }, (timeS) => this.line.monotonicAt(timeS));
    this.settings = { ...DEFAULT_SETTINGS, 'link.role': role };
    const report = allocateLatest(REPORT_SLOTS);
    this.report = new Latest(report);
    const madeFor = planMark(this.settings);
    this.plan = { madeFor, key: KEY, hosts: [], broker: null, supplyAs: 0, suppliers: [], report, ...plan };
    this.restart();
  }

  get dueS() {
    return this.isUp ? Math.max(this.next.dueS, this.wiring.nowS()) + 1e-6 : Infinity;
  }

  /** With a new session, as after a reboot. */
  restart() {
    this.next.dueS = Infinity;
    const { socket, line, engine, wiring } = this;
    const snapshot = new Float64Array(SNAPSHOT_SLOTS);
    const send = (bytes: Uint8Array, length: number, to: Place) => {
      this.sent.push({ bytes: bytes.slice(0, PACKET_BYTES), to: { address: to.address, port: to.port } });
      return socket.send(bytes, length, to);
    };
    const context = {
      settings: this.settings,
      line,
      clock: { nowS: () => line.monotonicAt(wiring.nowS()), sleepUntil() {} },
      observe: (observation: Observation) => engine.observe(observation),
      snapshot() {
        engine.writeSnapshot(snapshot);
        return snapshot;
      },
      counter: (name: string) => {
        this.counters[name] ??= new Counter();
        return this.counters[name];
      },
    };
    this.task = new TimeTask({ ...socket, send }, context, () => (wiring.random.uniform() * 2 ** 32) | 0);
    this.isUp = true;
    this.replan({});
  }

  replan(change: Partial<TimePlan>) {
    this.plan = { ...this.plan, ...change };
    this.task.receive(this.plan);
  }

  service({ timeline, nowS }: WireMoment) {
    const turn = { timeline, nowS, monotonicS: this.line.monotonicAt(nowS), isAdvancing: true, isPlaying: true };
    if (this.isUp) {
      this.task.read(turn);
      this.task.turn(turn, this.next);
    } else while (this.socket.receive());
  }

  reported() {
    this.report.refresh();
    return readReport(this.report.slots);
  }

  dropped(reason: 'Malformed' | 'Forged' | 'Stale' | 'Refused') {
    return this.counters[`linkPackets${reason}`].cell[0];
  }
}

/** Whole boxes on one simulated network. */
export class Venue implements Wiring {
  readonly network: SimulatedNetwork;
  readonly random: Random;
  private readonly studios: Studio[] = [];
  private running: Studio | undefined;

  constructor(conditions: ConstructorParameters<typeof SimulatedNetwork>[1] = {}) {
    const seed = Number(process.env.TEST_SEED ?? 1);
    this.random = seededRandom(seed);
    this.network = new SimulatedNetwork(
      { nowS: () => this.nowS(), sleepUntil() {} },
      { seed, delayS: 100e-6, ...conditions },
    );
  }

  nowS() {
    return this.running?.nowS() ?? 0;
  }

  /** Add every box before the first `runFor`. */
  add(role: LinkRole, settings: SettingsPatch = {}, plan: Partial<TimePlan> = {}) {
    const studio = new Studio(settings, { sampleRateHz: 22_050 });
    const port = new LinkPort(this, this.studios.push(studio), role, studio.rig.engine, plan);
    studio.rig.tasks.push(port);
    return Object.assign(studio, { port, status: () => studio.rig.status() });
  }

  runFor(durationS: number) {
    for (let atS = this.nowS(), endS = atS + durationS; atS < endS; ) {
      atS = Math.min(atS + SLICE_S, endS);
      for (this.running of this.studios) {
        this.running.rig.runUntil(atS);
        const { tasks, engine } = this.running.rig;
        tasks.at(-1)?.service({ timeline: engine.timeline, nowS: atS });
      }
    }
  }
}

export type VenueBox = ReturnType<Venue['add']>;
