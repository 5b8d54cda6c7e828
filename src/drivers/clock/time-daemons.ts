// Asks chrony or linuxptp how well the system clock is kept. The box only asks: it never sets the clock.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const TIMEOUT_MS = 3000;
/** A PTP port reports itself locked while it is still pulling the clock in. */
const MAX_PTP_OFFSET_US = 1000;

export interface ClockSync {
  /** Unknown: neither chrony nor linuxptp answers. */
  readonly state: 'synchronised' | 'unsynchronised' | 'unknown';
  readonly daemon: 'chrony' | 'linuxptp' | null;
  /** The server or grandmaster. */
  readonly reference: string | null;
  /** How far ahead of it the clock is. */
  readonly offsetUs: number | null;
}

interface Daemon {
  /** A file that is there while it runs. */
  readonly mark: string;
  readonly program: string;
  readonly args: readonly string[];
  read(text: string): ClockSync | null;
}

export const UNKNOWN_SYNC: ClockSync = { state: 'unknown', daemon: null, reference: null, offsetUs: null };

/** What `chronyc -c tracking` prints. */
export function readChronyTracking(text: string): ClockSync | null {
  const fields = text.trim().split(',');
  const [id, reference, , , behindS] = fields;
  if (fields.length < 14 || !/^[\dA-F]{8}$/.test(id) || !/^-?\d+(\.\d+)?$/.test(behindS)) return null;
  // With this id chrony is serving its own clock, for want of a better.
  const isFree = id === '7F7F0101' || fields[13] === 'Not synchronised';
  if (isFree) return { ...UNKNOWN_SYNC, state: 'unsynchronised', daemon: 'chrony' };
  return { state: 'synchronised', daemon: 'chrony', reference, offsetUs: Math.round(-Number(behindS) * 1e7) / 10 || 0 };
}

/** What `pmc` prints for TIME_STATUS_NP and PORT_DATA_SET. */
export function readPtpStatus(text: string): ClockSync | null {
  const field = (name: string): string | undefined => new RegExp(`^[ \\t]*${name}[ \\t]+(\\S+)`, 'm').exec(text)?.[1];
  const offsetUs = Number(field('master_offset')) / 1000;
  if (!Number.isFinite(offsetUs)) return null;
  if (field('gmPresent') !== 'true') return { ...UNKNOWN_SYNC, state: 'unsynchronised', daemon: 'linuxptp' };
  const isLocked = /portState\s+(SLAVE|CLIENT)\b/.test(text) && Math.abs(offsetUs) <= MAX_PTP_OFFSET_US;
  const state = isLocked ? 'synchronised' : 'unsynchronised';
  return { state, daemon: 'linuxptp', reference: field('gmIdentity') ?? null, offsetUs };
}

/** The answer comes to a socket of pmc's own, which only root could make in its usual place. */
function ptpDaemon(socket: string): Daemon {
  const ownSocket = join(process.env.RUNTIME_DIRECTORY ?? tmpdir(), `timekeeper-pmc.${process.pid}`);
  const args = ['-u', '-s', socket, '-i', ownSocket, '-b', '0', 'GET TIME_STATUS_NP', 'GET PORT_DATA_SET'];
  return { mark: socket, program: 'pmc', args, read: readPtpStatus };
}

/** The daemons that have left their mark. Only linuxptp 4 has the read-only socket, which any user may ask. */
function daemonsPresent(): Daemon[] {
  const chrony = {
    mark: '/var/run/chrony',
    program: 'chronyc',
    args: ['-c', '-n', 'tracking'],
    read: readChronyTracking,
  };
  const ptp = ptpDaemon(existsSync('/var/run/ptp4lro') ? '/var/run/ptp4lro' : '/var/run/ptp4l');
  return [chrony, ptp].filter(({ mark }) => existsSync(mark));
}

export async function askTimeDaemons(): Promise<ClockSync> {
  const answers = await Promise.all(
    daemonsPresent().map(({ program, args, read }) =>
      promisify(execFile)(program, args, { timeout: TIMEOUT_MS }).then(
        ({ stdout }) => read(stdout),
        () => null,
      ),
    ),
  );
  return answers.find((answer) => answer?.state === 'synchronised') ?? answers.find(Boolean) ?? UNKNOWN_SYNC;
}
