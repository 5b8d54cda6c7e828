// The lines of `decode --json`. They are written as bytes, since strings for them would cost as much as the decoding.
import type { LtcFrame } from '../../engine/ltc/frame.js';

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const DIGITS = ascii('0123456789abcdef');
const [COLON, SEMICOLON, MINUS, POINT] = ascii(':;-.');
const BEFORE_LABEL = ascii('{"timecode":"');
const BEFORE_START = ascii('","start":');
const FORWARD = ascii(',"reverse":false,"userBits":"');
const REVERSE = ascii(',"reverse":true,"userBits":"');
const CLOSE = ascii('"}\n');
const LONGEST_LINE_BYTES = 128;

export class FrameLines {
  /** How many bytes wait to be taken. */
  length = 0;
  private bytes = Buffer.alloc(1 << 17);

  add(frame: Readonly<LtcFrame>): void {
    if (this.length + LONGEST_LINE_BYTES > this.bytes.length) this.bytes = Buffer.concat([this.bytes, this.bytes]);
    this.put(BEFORE_LABEL);
    this.putLabel(frame);
    this.put(BEFORE_START);
    this.putSample(frame.startSample);
    this.put(frame.reverse ? REVERSE : FORWARD);
    for (let shift = 28; shift >= 0; shift -= 4) this.putByte(DIGITS[(frame.userBits >>> shift) & 15]);
    this.put(CLOSE);
  }

  /** The lines so far. The next `add` reuses their memory. */
  take(): Uint8Array {
    const lines = this.bytes.subarray(0, this.length);
    this.length = 0;
    return lines;
  }

  private putLabel({ hours, minutes, seconds, frames, drop }: Readonly<LtcFrame>): void {
    this.putDigits(hours, 2);
    this.putByte(COLON);
    this.putDigits(minutes, 2);
    this.putByte(COLON);
    this.putDigits(seconds, 2);
    this.putByte(drop ? SEMICOLON : COLON);
    this.putDigits(frames, 2);
  }

  /** To a thousandth of a sample. */
  private putSample(sample: number): void {
    const thousandths = Math.round(Math.abs(sample) * 1000);
    const whole = Math.floor(thousandths / 1000);
    let digits = 1;
    for (let limit = 10; limit <= whole; limit *= 10) digits++;
    if (sample < 0 && thousandths > 0) this.putByte(MINUS);
    this.putDigits(whole, digits);
    this.putByte(POINT);
    this.putDigits(thousandths - 1000 * whole, 3);
  }

  private putDigits(value: number, count: number): void {
    for (let i = count - 1, rest = value; i >= 0; i--) {
      const tens = Math.floor(rest / 10);
      this.bytes[this.length + i] = DIGITS[rest - 10 * tens];
      rest = tens;
    }
    this.length += count;
  }

  private put(piece: Uint8Array): void {
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  private putByte(byte: number): void {
    this.bytes[this.length++] = byte;
  }
}
