import { systemClock } from '../../drivers/clock/system-clock.js';
import type { DatagramSocket } from '../../drivers/network/datagram-socket.js';
import { PortableUdpSocket } from '../../drivers/network/portable-udp.js';
import { openUdpSocket } from '../../drivers/network/udp.js';
import type { Surroundings } from '../../engine/link/courier.js';
import type { LinkMoment } from '../../engine/link/moment.js';
import { REPORT_SLOTS, readReport, type StationReport, writeReport } from '../../engine/link/report.js';
import { Station } from '../../engine/link/station.js';
import type { Place } from '../../engine/network/address.js';
import type { Observation } from '../../engine/sync/observation.js';
import { emptyTimeline } from '../../engine/sync/timeline.js';
import { randomSession } from './identity.js';

const LONGEST_SLEEP_S = 0.1;
/** So that a flood cannot hold the program's thread. */
const PACKETS_PER_TURN = 256;

/** A client's station for a program, which has no wire thread. Packets wait, stamped, until they are wanted. */
export class ProgramStation {
  private seen: Readonly<Observation> | null = null;
  private readonly station: Station;
  private readonly moment: LinkMoment = { nowS: 0, horizonS: 0, timeline: emptyTimeline(), followsLink: true };
  private readonly slots = new Float64Array(REPORT_SLOTS);
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  static async open(key: Uint8Array, address: number): Promise<ProgramStation> {
    // The addon's sockets have the kernel's stamps, but a thread has only so many of them.
    return new ProgramStation(key, await openUdpSocket({ address }).catch(() => PortableUdpSocket.open({ address })));
  }

  private constructor(
    key: Uint8Array,
    private readonly socket: DatagramSocket,
  ) {
    const surroundings: Surroundings = {
      readClockS: () => systemClock.nowS(),
      send: (bytes, length, to) => void socket.send(bytes, length, to),
      random: randomSession,
      onDrop: () => {},
    };
    this.station = new Station('client', key, surroundings, (observation) => {
      this.seen = observation;
    });
    this.run();
  }

  /** The host's newest line that has taken effect, on the monotonic clock. */
  latest(): Readonly<Observation> | null {
    if (!this.isClosed) this.turn();
    return this.seen;
  }

  setHosts(hosts: readonly Place[]): void {
    this.station.client?.setHosts(hosts);
    this.run();
  }

  report(): StationReport {
    writeReport(this.station, this.moment, this.slots);
    return readReport(this.slots);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.socket.close();
  }

  private run(): void {
    this.turn();
    const sleepS = Math.min(this.station.dueS - this.moment.nowS, LONGEST_SLEEP_S);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.run(), Math.max(1, Math.ceil(1000 * sleepS)));
  }

  private turn(): void {
    const { station, moment } = this;
    for (let count = 0; count < PACKETS_PER_TURN; count++) {
      const datagram = this.socket.receive();
      if (!datagram) break;
      station.receive(datagram, moment);
    }
    moment.nowS = moment.horizonS = systemClock.nowS();
    station.turn(moment);
  }
}
