// What the capture process writes to its pipe: records of one size, each small enough to arrive in one piece.

export const CAPTURE_RATE_HZ = 48_000;
export const RECORD_SAMPLES = 240;

export const RecordKind = { samples: 1, overrun: 2, failure: 3 } as const;

/** Views of one record. A failure's message is in `payload`, ended by a zero byte. */
export class CaptureRecord {
  readonly bytes = new Uint8Array(16 + RECORD_SAMPLES * 8);
  /** The kind, and the monotonic time by which the last sample had arrived. */
  readonly header = new Float64Array(this.bytes.buffer, 0, 2);
  readonly payload = this.bytes.subarray(16);
  /** Stereo, interleaved. */
  readonly samples = new Float32Array(this.bytes.buffer, 16);
}
