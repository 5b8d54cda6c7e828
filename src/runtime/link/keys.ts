// Everything that is derived from the token, which itself is never sent.
import { createCipheriv, createDecipheriv, createHash, hkdfSync, pbkdf2, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { KEY_BYTES } from '../../engine/link/siphash.js';

const SALT = 'timekeeper link 1';
/** Makes each guess at a token cost something. A memory-hard function would not fit the box's budget. */
const STRETCH_ROUNDS = 100_000;
const NONCE_BYTES = 12;
const SEAL_BYTES = 16;

export interface LinkKeys {
  /** Signs datagrams. */
  readonly time: Uint8Array;
  /** Encrypts and signs MQTT payloads. */
  readonly message: Uint8Array;
  /** Signs tickets for the embedded broker. */
  readonly ticket: Uint8Array;
  /** The link's public name, in topics and announcements. */
  readonly group: string;
}

let last: { token: string; keys: Promise<LinkKeys> } | undefined;

export function keysOf(token: string): Promise<LinkKeys> {
  if (last?.token !== token) last = { token, keys: derive(token) };
  return last.keys;
}

async function derive(token: string): Promise<LinkKeys> {
  const secret = await promisify(pbkdf2)(token.trim().normalize(), SALT, STRETCH_ROUNDS, 32, 'sha256');
  const expand = (use: string, length: number): Buffer => Buffer.from(hkdfSync('sha256', secret, SALT, use, length));
  return {
    time: expand('time', KEY_BYTES),
    message: expand('message', 32),
    ticket: expand('ticket', 32),
    group: expand('group', 8).toString('hex'),
  };
}

/** A name as a datagram carries it: never 0, and blind to case. */
export function tagOfName(name: string): number {
  return createHash('sha256').update(name.trim().normalize().toLowerCase()).digest().readInt32BE() || 1;
}

/** The result opens only under the same topic. */
export function seal(keys: LinkKeys, topic: string, plain: Uint8Array): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', keys.message, nonce).setAAD(Buffer.from(topic));
  return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

export function unseal(keys: LinkKeys, topic: string, sealed: Uint8Array): Buffer | null {
  if (sealed.length < NONCE_BYTES + SEAL_BYTES) return null;
  const decipher = createDecipheriv('aes-256-gcm', keys.message, sealed.subarray(0, NONCE_BYTES));
  decipher.setAAD(Buffer.from(topic)).setAuthTag(sealed.subarray(-SEAL_BYTES));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -SEAL_BYTES)), decipher.final()]);
  } catch {
    return null;
  }
}
