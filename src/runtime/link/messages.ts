// What hosts and clients say over MQTT, before it is sealed. Each reader returns null for what it cannot use.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '../../engine/errors.js';
import { MAX_HOSTS, MAX_NAME_LENGTH } from '../../engine/link/limits.js';
import type { RosterEntry } from '../../engine/link/status.js';

export const MAX_SHOW_BYTES = 32e6;
const MAX_NOTE_BYTES = 2000;
const REVISION_BYTES = 4;
const ROLES: readonly unknown[] = ['client', 'standby', 'program'] satisfies RosterEntry['role'][];

/** From a client, every five seconds. */
export interface Heartbeat extends RosterEntry {
  /** Lasts as long as the client runs; `connection` is new with each connection to the broker. */
  readonly id: string;
  readonly connection: string;
  /** On the host's clock. */
  readonly sentS: number;
  /** Of the show that it has from this host, or 0. */
  readonly revision: number;
}

/** The will that a client leaves with the broker. */
export type Goodbye = Pick<Heartbeat, 'id' | 'connection'> & { readonly gone: true };

/** The host's answer to a heartbeat. */
export interface HostNote {
  readonly name: string;
  readonly sentS: number;
  readonly clients: number;
  /** Each as ADDRESS:PORT. */
  readonly standbys: readonly string[];
}

export interface ShowVersion {
  readonly revision: number;
  readonly document: unknown;
}

/** A host's session is in every topic, and the topic is under the seal, so nothing outlives the session. */
export function topicRoot(group: string, session: number): string {
  return `timekeeper/${group}/${(session >>> 0).toString(16).padStart(8, '0')}`;
}

export function writeNote(note: Heartbeat | Goodbye | HostNote): Buffer {
  return Buffer.from(JSON.stringify(note));
}

export function readHeartbeat(bytes: Buffer): Heartbeat | Goodbye | null {
  const { id, connection, gone, sentS, revision, name, role, version, address, offsetUs, roundTripUs } =
    fieldsOf(bytes);
  if (!isId(id) || !isId(connection)) return null;
  if (gone === true) return { id, connection, gone };
  const isSound =
    [name, version, address].every(isLabel) &&
    [sentS, revision, offsetUs, roundTripUs].every(Number.isFinite) &&
    ROLES.includes(role);
  const heartbeat = { id, connection, sentS, revision, name, role, version, address, offsetUs, roundTripUs };
  return isSound ? (heartbeat as Heartbeat) : null;
}

export function readHostNote(bytes: Buffer): HostNote | null {
  const { name, sentS, clients, standbys } = fieldsOf(bytes);
  const hasStandbys = Array.isArray(standbys) && standbys.length <= MAX_HOSTS && standbys.every(isLabel);
  const isSound = isLabel(name) && [sentS, clients].every(Number.isFinite) && hasStandbys;
  return isSound ? ({ name, sentS, clients, standbys } as HostNote) : null;
}

export function writeShow({ revision, document }: ShowVersion): Buffer {
  const json = Buffer.from(JSON.stringify(document));
  if (json.length > MAX_SHOW_BYTES) {
    throw new InputError(`The show is over the link's limit of ${MAX_SHOW_BYTES / 1e6} MB, and is not sent to clients`);
  }
  const header = Buffer.alloc(REVISION_BYTES);
  header.writeUInt32BE(revision);
  return Buffer.concat([header, deflateRawSync(json, { level: 1 })]);
}

/** Null also for a revision that is not after `heldRevision`, which is told before anything is unpacked. */
export function readShow(bytes: Buffer, heldRevision: number): ShowVersion | null {
  try {
    const revision = bytes.readUInt32BE();
    if (revision <= heldRevision) return null;
    const json = inflateRawSync(bytes.subarray(REVISION_BYTES), { maxOutputLength: MAX_SHOW_BYTES });
    return { revision, document: JSON.parse(json.toString()) };
  } catch {
    return null;
  }
}

function fieldsOf(bytes: Buffer): Record<string, unknown> {
  try {
    return bytes.length > MAX_NOTE_BYTES ? {} : Object(JSON.parse(bytes.toString()));
  } catch {
    return {};
  }
}

/** It becomes part of a topic. */
function isId(value: unknown): value is string {
  return typeof value === 'string' && /^[\da-f]{16}$/.test(value);
}

export function isLabel(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_NAME_LENGTH && !/\p{Cc}/u.test(value);
}
