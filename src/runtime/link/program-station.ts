import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { systemClock } from '../../drivers/clock/system-clock.js';
import { formatAddress, parseAddress } from '../../drivers/network/address.js';
import type { Peer } from '../../drivers/network/datagram-socket.js';
import type { LinkMoment } from '../../engine/link/moment.js';
import { REPORT_SLOTS, readReport, type StationReport, writeReport } from '../../engine/link/report.js';
import { Station } from '../../engine/link/station.js';
import type { Observation } from '../../engine/sync/observation.js';
import { emptyTimeline } from '../../engine/sync/timeline.js';
import { randomSession } from './time-task.js';

const LONGEST_SLEEP_S = 0.1;

/** A client's station on Node's event loop, for a program that has no wire thread. */
export class ProgramStation {
  /** The host's newest line that has taken effect, on the monotonic clock. */
  seen: Readonly<Observation> | null = null;

  private readonly station: Station;
  private readonly socket: Socket;
  private readonly moment: LinkMoment = { nowS: 0, horizonS: 0, timeline: emptyTimeline(), followsLink: true };
  private readonly slots = new Float64Array(REPORT_SLOTS);
  private timer: NodeJS.Timeout | undefined;

  constructor(key: Uint8Array) {
    // Without a look-up, a packet leaves as soon as it is stamped.
    const socket = createSocket({ type: 'udp4', lookup: (host, _, done) => done(null, host, 4) });
    const surroundings = {
      nowS: () => systemClock.nowS(),
      send: (bytes: Uint8Array, _: number, to: Peer) => socket.send(bytes.slice(), to.port, formatAddress(to.address)),
      random: randomSession,
      onDrop: () => {},
    };
    this.socket = socket;
    this.station = new Station('client', key, surroundings, (observation) => {
      this.seen = observation;
    });
    socket.on('message', (bytes, { address, port }) => {
      const monotonicS = systemClock.nowS();
      const arrival = { bytes, length: bytes.length, monotonicS, address: parseAddress(address), port };
      this.station.receive(arrival, this.moment);
      this.turn();
    });
  }

  async open(address: number): Promise<void> {
    const listening = once(this.socket, 'listening');
    this.socket.bind(0, formatAddress(address));
    await listening;
    // What fails after the bind is one packet, and UDP may lose those.
    this.socket.on('error', () => {});
  }

  setHosts(hosts: readonly Peer[]): void {
    this.station.client?.setHosts(hosts.filter(({ port }) => port > 0));
    this.turn();
  }

  report(): StationReport {
    writeReport(this.station, this.moment, this.slots);
    return readReport(this.slots);
  }

  close(): void {
    clearTimeout(this.timer);
    this.socket.close();
  }

  private turn(): void {
    const { station, moment } = this;
    moment.nowS = moment.horizonS = systemClock.nowS();
    station.turn(moment);
    clearTimeout(this.timer);
    const sleepS = Math.min(station.dueS - moment.nowS, LONGEST_SLEEP_S);
    this.timer = setTimeout(() => this.turn(), Math.max(1, Math.ceil(1000 * sleepS)));
  }
}
