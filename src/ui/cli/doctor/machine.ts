import { accessSync, constants, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The system's files, only ever read. What cannot be read is empty. */
export class Machine {
  constructor(readonly root: string = '/') {}

  /** Such as `Raspberry Pi Compute Module 4 Rev 1.1`; empty on any other computer. */
  get piModel(): string {
    return /^Raspberry Pi[^\0]*/.exec(this.read('/proc/device-tree/model'))?.[0] ?? '';
  }

  read(path: string): string {
    try {
      return readFileSync(join(this.root, path), 'utf8').trim();
    } catch {
      return '';
    }
  }

  list(path: string): string[] {
    try {
      return readdirSync(join(this.root, path)).sort();
    } catch {
      return [];
    }
  }

  has(path: string): boolean {
    return existsSync(join(this.root, path));
  }

  allows(path: string, access: 'read' | 'write'): boolean {
    try {
      accessSync(join(this.root, path), access === 'read' ? constants.R_OK : constants.W_OK);
      return true;
    } catch {
      return false;
    }
  }
}
