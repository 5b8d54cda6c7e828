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
  let half = 0;
  for (let i = Math.min(at + 4, end) - 1; i >= at; i--) half = (half << 8) | bytes[i];
  return half;
}

function mix(state: Int32Array, rounds: number): void {
  for (let round = 0; round < rounds; round++) {
    addRotateXor(state, V0, V1, 13);
    swapHalves(state, V0);
    addRotateXor(state, V2, V3, 16);
    addRotateXor(state, V0, V3, 21);
    addRotateXor(state, V2, V1, 17);
    swapHalves(state, V2);
  }
}

/** a += b; b = (b rotated left) ^ a */
function addRotateXor(state: Int32Array, a: number, b: number, bits: number): void {
  const low = state[b];
  const high = state[b + 1];
  const sum = (state[a] + low) | 0;
  state[a + 1] += high + (sum >>> 0 < low >>> 0 ? 1 : 0);
  state[a] = sum;
  state[b] = ((low << bits) | (high >>> (32 - bits))) ^ sum;
  state[b + 1] = ((high << bits) | (low >>> (32 - bits))) ^ state[a + 1];
}

function swapHalves(state: Int32Array, at: number): void {
  const low = state[at];
  state[at] = state[at + 1];
  state[at + 1] = low;
}
