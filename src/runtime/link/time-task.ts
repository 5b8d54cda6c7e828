import type { DatagramSocket } from '../../drivers/network/datagram-socket.js';
import { openUdpSocket } from '../../drivers/network/udp.js';
import { DROP_REASONS, type DropReason, type Surroundings } from '../../engine/link/courier.js';
import type { LinkMoment } from '../../engine/link/moment.js';
import { writeReport } from '../../engine/link/report.js';
import { type LinkRole, Station } from '../../engine/link/station.js';
import { addressToReach } from '../../engine/network/address.js';
import { tallyKey } from '../../engine/network/tallies.js';
import { joinAddresses } from '../../engine/settings/groups/link.js';
import { BOX, BOX_AT, SOURCE_LINE_AT } from '../../engine/snapshot-layout.js';
import { inputIndex } from '../../engine/sync/inputs.js';
import type { Observation } from '../../engine/sync/observation.js';
import { copyTimeline, emptyTimeline, unpackTimeline } from '../../engine/sync/timeline.js';
import { Latest } from '../shared/latest.js';
import type { Counter } from '../shared/reporter.js';
import type { NextTurn, WireContext, WireTask, WireTurn } from '../wire/wire-task.js';
import { randomSession } from './identity.js';
import { listenAddress } from './listen-address.js';
import { planMark, type TimePlan } from './plan.js';

/** Each is answered, and all of them must fit in the time for which the thread wakes early for a quarter-frame. */
const PACKETS_PER_READ = 4;
const REPORT_S = 0.05;
const LINK_INPUT = inputIndex('link');

export type TimeContext = Pick<WireContext, 'settings' | 'clock' | 'line' | 'observe' | 'snapshot' | 'counter'>;

/** The link's time on the wire thread. The link runs on the monotonic clock, so this is where engine time is changed. */
export class TimeTask implements WireTask {
  readonly descriptors: readonly number[];

  private station: Station | null = null;
  private report: Latest | null = null;
  private reportedS = -Infinity;
  private readonly role: LinkRole;
  private readonly surroundings: Surroundings;
  private readonly moment: LinkMoment = { nowS: 0.5, horizonS: 0.5, timeline: emptyTimeline(), followsLink: false };

  constructor(
    private readonly socket: DatagramSocket,
    private readonly context: TimeContext,
    random: () => number = randomSession,
  ) {
    const drops = new Map<DropReason, Counter>(
      DROP_REASONS.map((why) => [why, context.counter(tallyKey('linkPackets', why))]),
    );
    this.descriptors = [socket.descriptor];
    this.role = context.settings['link.role'] as LinkRole;
    this.surroundings = {
      readClockS: () => context.clock.nowS(),
      send: (bytes, length, to) => void socket.send(bytes, length, to),
      random,
      onDrop: (reason) => drops.get(reason)?.add(),
    };
  }

  receive(message: unknown): void {
    const plan = message as TimePlan;
    if (plan.madeFor !== planMark(this.context.settings)) return;
    this.station ??= new Station(this.role, plan.key, this.surroundings, (seen) => this.observe(seen));
    const { host, client, supply } = this.station;
    this.report = new Latest(plan.report);
    supply.permitted = plan.suppliers;
    if (host) Object.assign(host.time.broker, plan.broker);
    if (client) client.supplyAs = plan.supplyAs;
    client?.setHosts(plan.hosts);
  }

  read(turn: Readonly<WireTurn>): void {
    this.look(turn);
    for (let count = 0; count < PACKETS_PER_READ; count++) {
      const datagram = this.socket.receive();
      if (!datagram) return;
      this.station?.receive(datagram, this.moment);
    }
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    const { station, report, moment } = this;
    if (!station || !report) return;
    this.look(turn);
    station.turn(moment);
    next.dueS = this.context.line.engineAt(station.dueS);
    if (moment.nowS - this.reportedS < REPORT_S) return;
    this.reportedS = moment.nowS;
    writeReport(station, moment, report.slots);
    report.publish();
  }

  private look(turn: Readonly<WireTurn>): void {
    const { moment } = this;
    const { timeline } = moment;
    const { line } = this.context;
    const snapshot = this.context.snapshot();
    moment.nowS = turn.monotonicS;
    moment.horizonS = line.monotonicAt(snapshot[BOX_AT + BOX.horizonS]);
    moment.followsLink = snapshot[BOX_AT + BOX.generating] === 0 && snapshot[BOX_AT + BOX.input] === LINK_INPUT;
    // A standby passes on the host's time as it came, without its own offset and rate conversion.
    const relays = this.role === 'standby' && moment.followsLink && turn.timeline.motion !== 'absent';
    if (relays) unpackTimeline(snapshot, timeline, SOURCE_LINE_AT);
    else copyTimeline(turn.timeline, timeline);
    timeline.atS = line.monotonicAt(timeline.atS);
    timeline.sinceS = line.monotonicAt(timeline.sinceS);
    timeline.framesPerSecond *= line.ratio;
  }

  private observe(observation: Observation): void {
    const { line } = this.context;
    observation.atS = line.engineAt(observation.atS);
    observation.framesPerSecond /= line.ratio;
    this.context.observe(observation);
  }
}

export async function start(context: WireContext): Promise<WireTask> {
  const { settings } = context;
  const address = addressToReach(joinAddresses(settings['link.join']));
  const socket = await openUdpSocket(settings['link.role'] === 'client' ? { address } : await listenAddress(settings));
  context.onStop(() => socket.close());
  return new TimeTask(socket, context);
}
