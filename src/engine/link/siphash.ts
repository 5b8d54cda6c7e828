// SipHash-2-4 (Aumasson and Bernstein, 2012), a keyed hash for short messages. Node's own MACs allocate on each call.

export const KEY_BYTES = 16;
export const TAG_BYTES = 8;

/** Where each 64-bit word lies in the state: its low half, then its high half. */
const [V0, V1, V2, V3] = [0, 2, 4, 6];
/** "somepseudorandomlygeneratedbytes" */
const INITIAL = [0x70736575, 0x736f6d65, 0x6e646f6d, 0x646f7261, 0x6e657261, 0x6c796765, 0x79746573, 0x74656462];

export class SipHash {
  private readonly keyed: Int32Array;
  private readonly state = new Int32Array(8);

  constructor(key: Uint8Array) {
    this.keyed = Int32Array.from(INITIAL, (half, i) => half ^ halfAt(key, 4 * (i % 4), KEY_BYTES));
  }

  /** Writes the tag of the first `length` bytes just after them. */
  sign(bytes: Uint8Array, length: number): void {
    this.hash(bytes, length);
    for (let i = 0; i < TAG_BYTES; i++) bytes[length + i] = this.state[i >> 2] >> (8 * (i & 3));
  }

  /** Whether the first `length` bytes are followed by their tag. It takes the same time wherever they differ. */
  verify(bytes: Uint8Array, length: number): boolean {
    this.hash(bytes, length);
    const end = length + TAG_BYTES;
    return ((this.state[0] ^ halfAt(bytes, length, end)) | (this.state[1] ^ halfAt(bytes, length + 4, end))) === 0;
  }

  /** Leaves the result in the first word of the state. */
  private hash(bytes: Uint8Array, length: number): void {
    const { state } = this;
    state.set(this.keyed);
    for (let at = 0; at <= length; at += 8) {
      const low = halfAt(bytes, at, length);
      const high = halfAt(bytes, at + 4, length) | (at + 8 > length ? length << 24 : 0);
      state[V3] ^= low;
      state[V3 + 1] ^= high;
      mix(state, 2);
      state[V0] ^= low;
      state[V0 + 1] ^= high;
    }
    state[V2] ^= 0xff;
    mix(state, 4);
    for (let i = 0; i < 2; i++) state[i] ^= state[V1 + i] ^ state[V2 + i] ^ state[V3 + i];
  }
}

/** Four bytes, lowest first, with zeros from `end` on. */
function halfAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 4 <= end) return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  let half = 0;
  for (let i = end - 1; i >= at; i--) half = (half << 8) | bytes[i];
  return half;
}

/** A round's two halves differ only in their rotations, once V0 and V2 change places between them. */
function mix(state: Int32Array, rounds: number): void {
  let aLow = state[V0];
  let aHigh = state[V0 + 1];
  let bLow = state[V1];
  let bHigh = state[V1 + 1];
  let cLow = state[V2];
  let cHigh = state[V2 + 1];
  let dLow = state[V3];
  let dHigh = state[V3 + 1];
  for (let half = 0; half < 2 * rounds; half++) {
    const bBits = half & 1 ? 17 : 13;
    const dBits = half & 1 ? 21 : 16;
    const abLow = (aLow + bLow) | 0;
    const abHigh = (aHigh + bHigh + carryOf(aLow, bLow)) | 0;
    aHigh = (cHigh + dHigh + carryOf(cLow, dLow)) | 0;
    aLow = (cLow + dLow) | 0;
    const nextBLow = shiftIn(bLow, bHigh, bBits) ^ abLow;
    bHigh = shiftIn(bHigh, bLow, bBits) ^ abHigh;
    bLow = nextBLow;
    const nextDLow = shiftIn(dLow, dHigh, dBits) ^ aLow;
    dHigh = shiftIn(dHigh, dLow, dBits) ^ aHigh;
    dLow = nextDLow;
    cLow = abHigh;
    cHigh = abLow;
  }
  state[V0] = aLow;
  state[V0 + 1] = aHigh;
  state[V1] = bLow;
  state[V1 + 1] = bHigh;
  state[V2] = cLow;
  state[V2 + 1] = cHigh;
  state[V3] = dLow;
  state[V3 + 1] = dHigh;
}

function carryOf(a: number, b: number): number {
  return ((a & b) | ((a | b) & ~(a + b))) >>> 31;
}

/** One half of a 64-bit word that is rotated left. */
function shiftIn(half: number, other: number, bits: number): number {
  return (half << bits) | (other >>> (32 - bits));
}
