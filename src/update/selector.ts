// autoboot.txt, which tells the Pi's bootloader which slot to boot, and which to boot once when asked to try.
// FAT cannot replace a file atomically, so its one sector is rewritten in place, at the same length.
import { type Disk, type Extent, otherSlot, partitionOf, SECTOR_BYTES, SLOT_PARTITIONS, type Slot } from './disk.js';

const ENTRY_BYTES = 32;
/** The usual boot partition, then the one to try. */
const CHOICE = /(boot_partition *= *)([23])([\s\S]*\[tryboot\][\s\S]*?boot_partition *= *)[23]/;

/** Looks in the root folder of a FAT12 or FAT16 file system. */
function findFile(disk: Disk): Extent | null {
  const { offset } = partitionOf(disk, 1);
  const boot = disk.read(offset, SECTOR_BYTES);
  const sectorBytes = boot.readUInt16LE(11);
  const folderOffset = offset + (boot.readUInt16LE(14) + boot[16] * boot.readUInt16LE(22)) * sectorBytes;
  const folder = disk.read(folderOffset, boot.readUInt16LE(17) * ENTRY_BYTES);
  for (let at = 0; at < folder.length && folder[at] !== 0; at += ENTRY_BYTES) {
    if (folder.toString('latin1', at, at + 11) !== 'AUTOBOOTTXT') continue;
    const clusters = folder.readUInt16LE(at + 26) - 2;
    const size = folder.readUInt32LE(at + 28);
    return size <= SECTOR_BYTES
      ? { offset: folderOffset + folder.length + clusters * boot[13] * sectorBytes, size }
      : null;
  }
  return null;
}

function readSelector(disk: Disk): { offset: number; text: string; slot: Slot } {
  const file = findFile(disk);
  const text = file?.size ? disk.read(file.offset, file.size).toString('latin1') : '';
  const usual = CHOICE.exec(text)?.[2];
  if (!file || !usual)
    throw new Error(`${disk.path}: autoboot.txt on the first partition is missing or names no slots`);
  return { offset: file.offset, text, slot: Number(usual) === SLOT_PARTITIONS.a.boot ? 'a' : 'b' };
}

/** The slot that boots when the power comes on. */
export function defaultSlot(disk: Disk): Slot {
  return readSelector(disk).slot;
}

/** Also makes the other slot the one to try. */
export function setDefaultSlot(disk: Disk, slot: Slot): void {
  const { offset, text } = readSelector(disk);
  const [usual, tried] = [slot, otherSlot(slot)].map((each) => SLOT_PARTITIONS[each].boot);
  const changed = text.replace(CHOICE, (_, before, _usual, between) => `${before}${usual}${between}${tried}`);
  if (changed === text) return;
  disk.write(offset, Buffer.from(changed, 'latin1'));
  disk.sync();
}
