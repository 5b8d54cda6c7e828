import { readInt32 } from '../bytes.js';
import type { Settings } from '../settings/schema.js';
import { type InputName, inputIndex } from '../sync/inputs.js';
import { emptyObservation, type Observation, type ObservationKind, type ObservationSink } from '../sync/observation.js';
import { RATES } from '../timecode/rate.js';
import {
  ALL_CALL,
  FULL_FRAME_BYTES,
  frameOfTime,
  MMC,
  MTC_FULL_FRAME,
  MTC_USER_BITS,
  QUARTER_FRAME,
  rateOfTime,
  realTimeSysExKind,
  SYSEX_MMC,
  SYSEX_MTC,
  USER_BITS_BYTES,
  withLikelyRate,
} from './mtc-messages.js';
import { type MidiMessage, MidiParser } from './parser.js';
import { QuarterFrameReader } from './quarter-frame-reader.js';

const FIRST_DATA_BYTE = 5;

/** One MIDI input: bytes in, and observations of MTC and MMC out. */
export class MidiInput {
  private readonly parser = new MidiParser((message) => this.read(message));
  private readonly observation: Observation;
  private readonly quarterFrames: QuarterFrameReader;
  private deviceId = ALL_CALL;

  constructor(
    input: InputName,
    private readonly sink: ObservationSink,
  ) {
    this.observation = emptyObservation(inputIndex(input));
    // What rate code 0 means, until the sender shows otherwise.
    this.observation.rate = RATES[24];
    this.quarterFrames = new QuarterFrameReader(this.observation, sink);
  }

  configure(settings: Pick<Settings, 'mmc.id'>): void {
    this.deviceId = settings['mmc.id'];
  }

  /** Takes bytes that follow each other by `byteS`, the first of them starting at the engine time `chunk.atS`. */
  write(chunk: Readonly<MidiMessage>, byteS = 0): void {
    this.parser.write(chunk, byteS);
  }

  /** Bytes were lost: drops what was partly received. */
  reset(): void {
    this.parser.reset();
    this.quarterFrames.reset();
  }

  private read(message: Readonly<MidiMessage>): void {
    const { bytes, length } = message;
    const kind = realTimeSysExKind(bytes, length);
    this.observation.atS = message.atS;
    if (bytes[0] === QUARTER_FRAME) this.quarterFrames.read(message);
    else if (kind === SYSEX_MMC && (bytes[2] === ALL_CALL || bytes[2] === this.deviceId)) this.readMmc(message);
    else if (kind !== SYSEX_MTC) return;
    else if (bytes[4] === MTC_USER_BITS && length === USER_BITS_BYTES) this.readUserBits(bytes);
    else if (bytes[4] === MTC_FULL_FRAME && length === FULL_FRAME_BYTES)
      this.locate('located', readInt32(bytes, FIRST_DATA_BYTE));
  }

  private readUserBits(bytes: Uint8Array): void {
    let userBits = 0;
    for (let group = 0; group < 8; group++) userBits |= (bytes[FIRST_DATA_BYTE + group] & 15) << (4 * group);
    const flags = bytes[FIRST_DATA_BYTE + 8];
    this.observation.userBits = userBits >>> 0;
    this.observation.flags = (flags & 1) | ((flags & 2) << 1);
  }

  private readMmc({ bytes, length }: Readonly<MidiMessage>): void {
    const end = length - 1;
    for (let at = 4; at < end; ) {
      // A command of an extended set is laid out like the plain one of its number, and means something else.
      const isExtended = bytes[at] === MMC.extension;
      while (at < end && bytes[at] === MMC.extension) at++;
      const number = bytes[at++];
      const command = isExtended ? MMC.extension : number;
      if (command === MMC.play || command === MMC.deferredPlay) this.report('mmc-play');
      if (command === MMC.stop || command === MMC.pause) this.report('mmc-stop');
      if (number < 0x40 || number > 0x77) continue;
      const count = bytes[at++];
      // Sub-command 1 gives a time, and 0 a register. A time below zero has its sign in the frames byte.
      const givesTime = count >= 5 && at + count <= end && bytes[at] === 1 && (bytes[at + 4] & 0x40) === 0;
      if (command === MMC.locate && givesTime)
        this.locate('mmc-locate', withLikelyRate(readInt32(bytes, at + 1), this.observation.rate));
      at += count;
    }
  }

  private locate(kind: ObservationKind, time: number): void {
    const frame = frameOfTime(time);
    if (frame < 0) return;
    this.observation.frame = frame;
    this.observation.rate = rateOfTime(time);
    this.quarterFrames.locate(frame, this.observation.rate);
    this.report(kind);
  }

  private report(kind: ObservationKind): void {
    this.observation.kind = kind;
    this.observation.framesPerSecond = 0;
    this.sink(this.observation);
  }
}
