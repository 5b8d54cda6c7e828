// What the updater learns from the box that it runs on.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { lockName } from '../drivers/system/lock-name.js';
import { InputError } from '../engine/errors.js';
import { DISK_SIGNATURE, SLOT_PARTITIONS, type Slot } from './disk.js';

const partitionId = (slot: Slot): string => `${DISK_SIGNATURE.toString(16)}-0${SLOT_PARTITIONS[slot].root}`;

export function runningSlot(): Slot {
  const words = existsSync('/proc/cmdline') ? readFileSync('/proc/cmdline', 'utf8').split(/\s+/) : [];
  const slot = (['a', 'b'] as const).find((each) => words.includes(`root=PARTUUID=${partitionId(each)}`));
  if (!slot) throw new InputError('this computer does not run the TimeKeeper image; name a disk with --disk');
  return slot;
}

export function ownDisk(): string {
  const partition = basename(realpathSync(`/dev/disk/by-partuuid/${partitionId(runningSlot())}`));
  return `/dev/${basename(dirname(realpathSync(`/sys/class/block/${partition}`)))}`;
}

/** The firmware runs without it, on its defaults, and so cannot be asked. */
export function hasDataPartition(): boolean {
  return / \/data \S+ rw[, ]/.test(readFileSync('/proc/mounts', 'utf8'));
}

/** Until this process ends. */
export async function lockDisk(path: string): Promise<void> {
  await lockName(`timekeeper-update-${realpathSync(path).slice(-80)}`).catch(() => {
    throw new Error(`another update is at work on ${path}`);
  });
}

/** The bootloader clears the flag as it boots, so the next restart of any kind goes back to the default slot. */
export function restartIntoSpare(): void {
  execFileSync('systemctl', ['reboot', '--reboot-argument=0 tryboot'], { stdio: 'inherit' });
}
