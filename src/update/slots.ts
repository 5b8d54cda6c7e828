// The steps of an update. None touches the default slot, and only the last changes which one that is.
// A root partition ends in two blocks: the seal, which is written once the slot is whole, and notes on its trial.
import type { KeyObject } from 'node:crypto';
import { InputError, messageOf } from '../engine/errors.js';
import { checkBundle, HEADER_BYTES, hashOf, type Manifest, type Part } from './bundle.js';
import { chunksOf, type Disk, otherSlot, partitionOf, SECTOR_BYTES, SLOT_PARTITIONS, type Slot } from './disk.js';
import { defaultSlot, setDefaultSlot } from './selector.js';

const RECORD_VERSION = 1;
const MAX_NOTE_LENGTH = 300;

export interface Seal {
  readonly release: string;
  readonly root: Pick<Part, 'size' | 'sha256'>;
}

export interface TrialNotes {
  /** The roles of the devices that worked in the other slot, and so must work in this one. */
  readonly working?: readonly string[];
  readonly failure?: string;
}

type RecordName = 'seal' | 'notes';

function recordOffset(disk: Disk, slot: Slot, name: RecordName): number {
  const { offset, size } = partitionOf(disk, SLOT_PARTITIONS[slot].root);
  return offset + size - (name === 'seal' ? 2 : 1) * HEADER_BYTES;
}

/** A record is one sector, so it is never torn. */
function writeRecord(disk: Disk, slot: Slot, name: RecordName, record: object | null): void {
  const sector = Buffer.alloc(SECTOR_BYTES, ' ');
  if (record) sector.write(JSON.stringify({ version: RECORD_VERSION, ...record }));
  disk.write(recordOffset(disk, slot, name), sector);
  disk.sync();
}

function readRecord<Fields>(disk: Disk, slot: Slot, name: RecordName): Fields | null {
  const text = disk.read(recordOffset(disk, slot, name), SECTOR_BYTES).toString();
  try {
    const record = JSON.parse(text);
    return record.version === RECORD_VERSION ? record : null;
  } catch {
    return null;
  }
}

/** Null for a slot that is empty or half written. */
export const sealOf = (disk: Disk, slot: Slot): Seal | null => readRecord(disk, slot, 'seal');

export const notesOf = (disk: Disk, slot: Slot): TrialNotes => readRecord(disk, slot, 'notes') ?? {};

/** Checks the whole update before it writes anything. */
export function install(disk: Disk, slot: Slot, bundle: Disk, publicKey: KeyObject): Manifest {
  const manifest = checkBundle(bundle, publicKey);
  const { root, [`boot-${slot}` as const]: boot } = manifest.parts;
  const copies = [
    { part: root, place: partitionOf(disk, SLOT_PARTITIONS[slot].root), spareBytes: 2 * HEADER_BYTES },
    { part: boot, place: partitionOf(disk, SLOT_PARTITIONS[slot].boot), spareBytes: 0 },
  ];
  if (copies.some(({ part, place, spareBytes }) => part.size + spareBytes > place.size))
    throw new InputError(`${bundle.path} does not fit this disk's slots; flash the whole image instead`);

  writeRecord(disk, slot, 'seal', null);
  writeRecord(disk, slot, 'notes', null);
  for (const { part, place } of copies) {
    let { offset } = place;
    for (const chunk of chunksOf(bundle, part)) {
      disk.write(offset, chunk);
      offset += chunk.length;
    }
    disk.sync();
    if (hashOf(disk, { offset: place.offset, size: part.size }) !== part.sha256)
      throw new Error(`slot ${slot} does not read back as it was written; the disk may be failing`);
  }
  writeRecord(disk, slot, 'seal', { release: manifest.release, root: { size: root.size, sha256: root.sha256 } });
  return manifest;
}

/** The boot partition is left out: its owner may edit config.txt, and a computer that mounts it leaves files there. */
function checkSlot(disk: Disk, slot: Slot): Seal {
  const seal = sealOf(disk, slot);
  if (!seal) throw new Error(`slot ${slot} holds no whole system; install an update first`);
  const { offset } = partitionOf(disk, SLOT_PARTITIONS[slot].root);
  if (hashOf(disk, { offset, size: seal.root.size }) !== seal.root.sha256)
    throw new Error(`slot ${slot} is damaged; install the update again`);
  return seal;
}

/** The slot that may be written or tried. During a trial there is none, since the other is the way back. */
export function spareSlot(disk: Disk, running: Slot): Slot {
  if (running !== defaultSlot(disk))
    throw new Error(`slot ${running} is still on trial; wait until it is kept, or restart to go back`);
  return otherSlot(running);
}

/** After this, a restart with the bootloader's tryboot flag boots the spare slot once. */
export function prepareTrial(disk: Disk, running: Slot, working: readonly string[]): Seal {
  const slot = spareSlot(disk, running);
  const seal = checkSlot(disk, slot);
  setDefaultSlot(disk, running);
  writeRecord(disk, slot, 'notes', { working });
  return seal;
}

/** Makes the running slot the default, unless it is damaged or `prove` rejects. The reason is kept for the old slot. */
export async function confirm(
  disk: Disk,
  running: Slot,
  prove: (working: readonly string[]) => Promise<void>,
): Promise<Seal> {
  try {
    const seal = checkSlot(disk, running);
    await prove(notesOf(disk, running).working ?? []);
    setDefaultSlot(disk, running);
    return seal;
  } catch (error) {
    const failure = messageOf(error)
      .replace(/[^ !#-[\]-~]/g, '?')
      .slice(0, MAX_NOTE_LENGTH);
    writeRecord(disk, running, 'notes', { failure });
    throw error;
  }
}
