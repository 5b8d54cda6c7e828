// An update file: a header of one block, then its parts. The header is a line of JSON and its Ed25519 signature.
import { createHash, type KeyObject, sign, verify } from 'node:crypto';
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { InputError } from '../engine/errors.js';
import { chunksOf, type Disk, type Extent, openDisk } from './disk.js';

export const HEADER_BYTES = 4096;
const PART_NAMES = ['root', 'boot-a', 'boot-b'] as const;

const FORMAT = 'timekeeper-update';
const FORMAT_VERSION = 1;

type PartName = (typeof PART_NAMES)[number];

export interface Part extends Extent {
  readonly sha256: string;
}

export interface Manifest {
  readonly release: string;
  readonly parts: Readonly<Record<PartName, Part>>;
}

export function hashOf(disk: Disk, extent: Extent): string {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(disk, extent)) hash.update(chunk);
  return hash.digest('hex');
}

/** Nothing in a header is parsed until its signature holds. */
function readHeader(header: Buffer, publicKey: KeyObject, name: string): Manifest {
  const [json, signature = ''] = header.toString('latin1').split('\n');
  if (!json.startsWith(`{"format":"${FORMAT}"`)) throw new InputError(`${name} is not a TimeKeeper update`);
  if (!verify(null, Buffer.from(json, 'latin1'), publicKey, Buffer.from(signature, 'base64')))
    throw new InputError(`${name} is damaged, or was not signed with this box's update key`);
  const { version, release, parts } = JSON.parse(json);
  if (version !== FORMAT_VERSION) throw new InputError(`${name} has a newer format; install an earlier update first`);
  return { release, parts };
}

/** Checks the signature and every byte that it covers. */
export function checkBundle(bundle: Disk, publicKey: KeyObject): Manifest {
  const manifest = readHeader(bundle.read(0, HEADER_BYTES), publicKey, bundle.path);
  for (const name of PART_NAMES) {
    if (hashOf(bundle, manifest.parts[name]) !== manifest.parts[name].sha256)
      throw new InputError(`${bundle.path} is damaged or cut short in its ${name} part; copy it again`);
  }
  return manifest;
}

export interface Sources {
  readonly release: string;
  readonly files: Readonly<Record<PartName, string>>;
}

export async function packBundle(path: string, { release, files }: Sources, privateKey: KeyObject): Promise<void> {
  let offset = HEADER_BYTES;
  const sources = PART_NAMES.map((name) => {
    const [file, size] = [openDisk(files[name], 'read'), statSync(files[name]).size];
    const part = { offset, size, sha256: hashOf(file, { offset: 0, size }) };
    offset += size;
    return { name, file, part };
  });
  const parts = Object.fromEntries(sources.map(({ name, part }) => [name, part]));
  const json = JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, release, parts });
  const signature = sign(null, Buffer.from(json, 'latin1'), privateKey).toString('base64');
  function* blocks(): Generator<Buffer> {
    yield Buffer.from(`${json}\n${signature}\n`.padEnd(HEADER_BYTES), 'latin1');
    for (const { file, part } of sources) yield* chunksOf(file, { offset: 0, size: part.size });
  }
  await writeFile(path, blocks()).finally(() => {
    for (const { file } of sources) file.close();
  });
}
