export const SYSEX_START = 0xf0;
export const SYSEX_END = 0xf7;
export const FIRST_REAL_TIME = 0xf8;
/** Longer SysEx messages are dumps for other gear, and are dropped. */
const MAX_MESSAGE_BYTES = 256;

/** A whole message. The parser reuses it. */
export interface MidiMessage {
  readonly bytes: Uint8Array;
  length: number;
  /** The start bit of its first byte. */
  atS: number;
}

/** How many data bytes follow a status; SysEx aside. */
export function dataBytesOf(status: number): number {
  if (status < 0xf0) return (status & 0xe0) === 0xc0 ? 1 : 2;
  if (status === 0xf2) return 2;
  return status === 0xf1 || status === 0xf3 ? 1 : 0;
}

/** Cuts a byte stream into messages, through running status, real-time bytes inside messages, and garbage. */
export class MidiParser {
  private readonly message: MidiMessage = { bytes: new Uint8Array(MAX_MESSAGE_BYTES), length: 0, atS: 0 };
  private readonly realTime: MidiMessage = { bytes: new Uint8Array(1), length: 1, atS: 0 };
  private runningStatus = 0;

  constructor(private readonly onMessage: (message: Readonly<MidiMessage>) => void) {}

  /** Takes bytes that follow each other by `byteS`, the first of them starting at `chunk.atS`. */
  write(chunk: Readonly<MidiMessage>, byteS = 0): void {
    const { message } = this;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk.bytes[i];
      if (byte >= FIRST_REAL_TIME) {
        this.realTime.bytes[0] = byte;
        this.realTime.atS = chunk.atS + i * byteS;
        this.onMessage(this.realTime);
        continue;
      }
      const endsSysEx = byte === SYSEX_END && message.length > 0 && message.bytes[0] === SYSEX_START;
      if (byte >= 0x80 && !endsSysEx) {
        message.length = 0;
        this.runningStatus = byte < 0xf0 ? byte : 0;
      }
      if (message.length === 0) message.atS = chunk.atS + i * byteS;
      this.append(byte, endsSysEx);
    }
  }

  /** Forgets a message that was cut off. */
  reset(): void {
    this.message.length = 0;
    this.runningStatus = 0;
  }

  private append(byte: number, endsSysEx: boolean): void {
    const { message } = this;
    if (message.length === 0) {
      if (byte === SYSEX_END || (byte < 0x80 && !this.runningStatus)) return;
      if (byte < 0x80) message.bytes[message.length++] = this.runningStatus;
    }
    message.bytes[message.length++] = byte;
    const whole = message.bytes[0] === SYSEX_START ? endsSysEx : message.length > dataBytesOf(message.bytes[0]);
    if (whole) this.onMessage(message);
    if (whole || message.length === MAX_MESSAGE_BYTES) message.length = 0;
  }
}
