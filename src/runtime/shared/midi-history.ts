const MESSAGES = 32;
const RECORD_BYTES = 32;
const HEADER_BYTES = 4;

export function allocateMidiHistory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + MESSAGES * RECORD_BYTES);
}

/** The last messages on the MIDI output, for display. A long message is cut short. */
export class MidiHistory {
  private readonly count: Int32Array;
  private readonly records: Uint8Array;

  constructor(buffer: SharedArrayBuffer) {
    this.count = new Int32Array(buffer, 0, 1);
    this.records = new Uint8Array(buffer, HEADER_BYTES);
  }

  add(bytes: Uint8Array, length: number): void {
    const at = (Atomics.load(this.count, 0) & (MESSAGES - 1)) * RECORD_BYTES;
    this.records[at] = Math.min(length, RECORD_BYTES - 1);
    for (let i = 0; i < this.records[at]; i++) this.records[at + 1 + i] = bytes[i];
    Atomics.add(this.count, 0, 1);
  }

  /** Oldest first. The records that the writer may reach meanwhile are left out. */
  recent(): number[][] {
    const count = Atomics.load(this.count, 0);
    return Array.from({ length: MESSAGES / 2 }, (_, i) => {
      const at = ((count - MESSAGES / 2 + i) & (MESSAGES - 1)) * RECORD_BYTES;
      return [...this.records.subarray(at + 1, at + 1 + this.records[at])];
    }).filter((message) => message.length > 0);
  }
}
