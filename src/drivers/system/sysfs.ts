import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Null if it cannot be read, as when the device has just gone. */
export function readAttribute(...path: string[]): string | null {
  try {
    return readFileSync(join(...path), 'utf8').trim();
  } catch {
    return null;
  }
}

/** The entry of a class in sysfs, such as `fb1` or `event3`, whose `attribute` is `value`. The numbers vary by boot. */
export function findDevice(classDir: string, prefix: string, attribute: string, value: string): string | null {
  try {
    const entries = readdirSync(classDir).filter((entry) => entry.startsWith(prefix));
    return entries.find((entry) => readAttribute(classDir, entry, attribute) === value) ?? null;
  } catch {
    return null;
  }
}
