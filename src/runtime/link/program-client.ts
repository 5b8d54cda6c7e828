import { systemClock } from '../../drivers/clock/system-clock.js';
import { InputError } from '../../engine/errors.js';
import { MAX_NAME_LENGTH } from '../../engine/link/limits.js';
import { addressToReach } from '../../engine/network/address.js';
import { joinAddresses } from '../../engine/settings/groups/link.js';
import type { Observation } from '../../engine/sync/observation.js';
import { TUNING } from '../../engine/sync/tuning.js';
import { formatPosition, wrapFrame } from '../../engine/timecode/label.js';
import { ClientSide, type ClientStatus } from './client-side.js';
import { nameOrHostname, VERSION } from './identity.js';
import { keysOf } from './keys.js';
import { isLabel } from './messages.js';
import { ProgramStation } from './program-station.js';

const TEND_MS = 100;

export interface LinkOptions {
  readonly token: string;
  /** The host's `HOST` or `HOST:PORT`, or several separated by commas. Without it, the host is looked for. */
  readonly join?: string;
  /** For the host's roster. By default, this machine's name. */
  readonly name?: string;
  /** How long the position runs on after the host was last heard. By default, 2. */
  readonly freewheelS?: number;
  /** Called with the host's show on joining, and after each edit. It is null if the host has none. */
  readonly onShow?: (show: unknown) => void;
}

export interface LinkPosition {
  readonly timecode: string;
  readonly rate: string;
  /** Fractional frames from 00:00:00:00. */
  readonly frame: number;
  /** Below zero in reverse, and zero when stopped. */
  readonly framesPerSecond: number;
  readonly userBits: string;
  readonly state: 'locked' | 'freewheel' | 'stopped';
}

export interface LinkClient {
  /** Where the host is at this instant, worked out on the spot. Null until it has given a time. */
  position(): LinkPosition | null;
  status(): ClientStatus;
  close(): Promise<void>;
}

/** Resolves as soon as it is looking for the host. It keeps trying, and keeps the process alive, until it is closed. */
export async function joinLink(options: LinkOptions): Promise<LinkClient> {
  const { token, join = 'auto', name = '', freewheelS = 2, onShow = () => {} } = options;
  if (typeof token !== 'string' || token.trim() === '') throw new InputError("token: give the host's link.token");
  if (!isLabel(name)) throw new InputError(`name: give one line of at most ${MAX_NAME_LENGTH} characters`);
  if (!(freewheelS >= 0)) throw new InputError('freewheelS: give a number of seconds from 0 up');
  const addresses = joinAddresses(join);
  const keys = await keysOf(token);
  const station = await ProgramStation.open(keys.time, addressToReach(addresses));

  const identity = { name: nameOrHostname(name), role: 'program', version: VERSION } as const;
  const side = new ClientSide(keys, addresses, identity, {
    // Out of the MQTT parser's call, so that what the program throws is its own affair.
    onShow: (show) => queueMicrotask(() => onShow(show)),
    onHosts: (hosts) => station.setHosts(hosts),
    onDrop: () => {},
  });
  await side.start();
  const tend = (): ClientStatus => side.tend(station.report(), systemClock.nowS());
  let status = tend();
  const timer = setInterval(() => {
    status = tend();
  }, TEND_MS);
  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    clearInterval(timer);
    station.close();
    await side.stop();
  }
  return {
    position(): LinkPosition | null {
      const seen = station.latest();
      return seen && positionOf(seen, systemClock.nowS(), freewheelS);
    },
    status: () => status,
    close(): Promise<void> {
      closing ??= close();
      return closing;
    },
  };
}

function positionOf(seen: Readonly<Observation>, nowS: number, freewheelS: number): LinkPosition {
  const { rate } = seen;
  const silentS = nowS - seen.atS;
  const lastsS = Math.max(freewheelS, TUNING.link.silenceS);
  const runs = seen.kind === 'running' && silentS <= lastsS;
  const reached = seen.frame + Math.min(silentS, lastsS) * seen.framesPerSecond;
  const frame = wrapFrame(runs ? reached : Math.floor(reached), rate);
  return {
    timecode: formatPosition(frame, rate),
    rate: rate.name,
    frame,
    framesPerSecond: runs ? seen.framesPerSecond : 0,
    userBits: seen.userBits.toString(16).padStart(8, '0'),
    state: runs ? (silentS > TUNING.link.silenceS ? 'freewheel' : 'locked') : 'stopped',
  };
}
