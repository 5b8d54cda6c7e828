import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { InputError } from '../engine/errors.js';

export function readKey(path: string, kind: 'public' | 'private'): KeyObject {
  const pem = readFileSync(path);
  try {
    const key = kind === 'public' ? createPublicKey(pem) : createPrivateKey(pem);
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // OpenSSL's own words name neither the file nor what was wanted.
  }
  throw new InputError(`${path} is not an Ed25519 ${kind} key in PEM form, without a passphrase`);
}

/** Returns whether it had to make one. */
export function ensurePrivateKey(path: string): boolean {
  if (existsSync(path)) return false;
  const { privateKey } = generateKeyPairSync('ed25519');
  writeFileSync(path, privateKey.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600, flag: 'wx' });
  return true;
}
