// Lets one thread end another's wait on its descriptors.
import { addon } from './addon.js';
import { readDescriptor, writeDescriptor } from './descriptor.js';

const ONE = new Uint8Array(BigUint64Array.of(1n).buffer);
const discarded = new Uint8Array(ONE.length);

/** A descriptor to watch, valid in every thread until the process ends. Without the addon it is -1, which a waiter polls instead. */
export function openDoorbell(): number {
  return Math.max(-1, addon?.openEvent() ?? -1);
}

export function ringDoorbell(doorbell: number): void {
  if (doorbell >= 0) writeDescriptor(doorbell, ONE, ONE.length);
}

/** The doorbell stays readable until this is called. */
export function answerDoorbell(doorbell: number): void {
  if (doorbell >= 0) readDescriptor(doorbell, discarded);
}
