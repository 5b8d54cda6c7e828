// Cuts a clock's edges into frames: at each sync word, and where a damaged one is due.
import { SYNC_WORD, WORD_BITS } from '../word.js';
import { type BitClock, EDGE_MASK } from './bit-clock.js';

const SYNC_BITS = 16;
/** The sync word as it arrives, the latest bit lowest. */
const FORWARD_SYNC = 0x3ffd;
const REVERSE_SYNC = SYNC_WORD;
/** A clock is given up after this many bits without a sync word. */
const PATIENCE_BITS = 5 * WORD_BITS;

const NOTHING = 0;
/** A frame ends at `edge`. */
export const FRAME = 1;
/** The sync word after a reverse frame has passed, so `isFenced` can be asked. */
export const FENCE = 2;

export function isSync(bits: number): boolean {
  return bits === FORWARD_SYNC || bits === REVERSE_SYNC;
}

export class Framer {
  /** The latest edge that has been looked at, and the last edge of the latest frame. */
  private edge = 0;
  frameEnd = 0;
  reverse = false;
  private bits = 0;
  private bitsSeen = 0;
  private bitsToFrame = -1;
  private bitsToFence = -1;
  private bitsSinceSync = 0;

  constructor(private clock: BitClock) {}

  /** `bitsToFrame` is given if a frame is known to end that long after the first edge that the clock holds. */
  start(clock: BitClock, edgesHeld: number, bitsToFrame = -1): void {
    this.clock = clock;
    this.edge = (clock.head - edgesHeld) & EDGE_MASK;
    this.bits = this.bitsSeen = this.bitsSinceSync = 0;
    this.bitsToFrame = bitsToFrame;
    this.bitsToFence = -1;
  }

  get edgesWaiting(): number {
    return (this.clock.head - 1 - this.edge) & EDGE_MASK;
  }

  /** How many more edges the clock must find before anything is expected. */
  get edgesToEvent(): number {
    return (this.bitsToFence > 0 ? this.bitsToFence : this.bitsToFrame) - this.edgesWaiting;
  }

  /** Goes through the waiting edges, up to the next thing that needs doing. */
  advance(): typeof NOTHING | typeof FRAME | typeof FENCE {
    const { clock } = this;
    for (let waiting = this.edgesWaiting; waiting > 0; waiting--) {
      this.edge = (this.edge + 1) & EDGE_MASK;
      this.bits = ((this.bits << 1) | clock.bitBefore(this.edge)) & 0xffff;
      if (this.bitsSeen < WORD_BITS) this.bitsSeen++;
      this.bitsToFrame--;
      this.bitsToFence--;
      if (isSync(this.bits)) {
        this.reverse = this.bits === REVERSE_SYNC;
        this.bitsToFrame = this.reverse ? WORD_BITS - SYNC_BITS : 0;
        this.bitsSinceSync = 0;
      } else if (++this.bitsSinceSync > PATIENCE_BITS) clock.running = false;
      if (this.bitsToFrame === 0) {
        this.bitsToFrame = WORD_BITS;
        if (this.bitsSeen < WORD_BITS) continue;
        this.frameEnd = this.edge;
        this.bitsToFence = this.reverse ? SYNC_BITS : -1;
        return FRAME;
      }
      if (this.bitsToFence === 0) return FENCE;
    }
    return NOTHING;
  }

  /**
   * Whether the latest frame's bit 0 borders on another sync word, or on silence. If other bits are there, the frame
   * may be two halves that an edit has joined.
   */
  isFenced(reverse: boolean): boolean {
    const { sizes } = this.clock;
    const outwards = reverse ? 1 : -1;
    const first = reverse ? this.frameEnd : this.frameEnd - WORD_BITS;
    let usual = 0;
    for (let i = 1; i <= SYNC_BITS; i++) usual += Math.abs(sizes[(first - outwards * i) & EDGE_MASK]) / SYNC_BITS;
    let sign = sizes[first & EDGE_MASK] > 0 ? 1 : -1;
    for (let i = 1; i <= SYNC_BITS; i++) {
      if (((SYNC_WORD >> (SYNC_BITS - i)) & 1) === 0) sign = -sign;
      if (sign * sizes[(first + outwards * i) & EDGE_MASK] < -0.4 * usual) return false;
    }
    return true;
  }
}
