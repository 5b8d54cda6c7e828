import { MidiOutput } from '../midi/midi-output.js';
import {
  FULL_FRAME_BYTES,
  packTime,
  QUARTER_FRAME,
  realTimeSysExKind,
  SYSEX_MMC,
  SYSEX_MTC,
  writeFullFrame,
} from '../midi/mtc-messages.js';
import type { Settings } from '../settings/schema.js';
import { shownPositionAt } from '../sync/timeline.js';
import { OutputTap } from '../wire/output-tap.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import type { Courier } from './courier.js';
import type { Peer } from './peer.js';

/** Some peers drop MIDI that comes before the first clock exchange. One that starts none is waited for this long. */
const FIRST_SYNC_S = 1;

function carriesTime(bytes: Uint8Array, length: number): boolean {
  const kind = realTimeSysExKind(bytes, length);
  return bytes[0] === QUARTER_FRAME || kind === SYSEX_MTC || kind === SYSEX_MMC;
}

/** One MIDI output for all peers. A peer that joins gets a full frame of its own, so the others notice nothing. */
export class SessionOutput {
  /** The peer that the box follows. It gets no time back, or the two would chase each other. */
  leader: Peer | null = null;
  private readonly output: MidiOutput;
  private readonly tap = new OutputTap(0);
  private readonly fullFrame = new Uint8Array(FULL_FRAME_BYTES);
  private muted = false;

  constructor(
    private readonly peers: readonly Peer[],
    private readonly courier: Courier,
    extras: readonly TimedSender[],
  ) {
    this.output = new MidiOutput(0, (bytes, length) => this.write(bytes, length), extras);
  }

  get dueS(): number {
    return this.output.dueS;
  }

  configure(settings: Settings): void {
    this.muted = settings['rtpmidi.mute'];
    this.output.configure(settings, settings['rtpmidi.delay'], this.muted);
    const isSilent = this.muted || settings['mtc.mute'] || settings['output.mute'];
    this.tap.configure(settings['mtc.delay'] + settings['rtpmidi.delay'], isSilent);
  }

  service(moment: Readonly<WireMoment>): void {
    this.tap.update(moment);
    for (let i = 0; i < this.peers.length; i++) {
      const peer = this.peers[i];
      if (peer === this.leader) peer.needsFullFrame = true;
      else if (peer.state === 'connected' && peer.needsFullFrame) this.welcome(peer, moment);
    }
    this.output.service(moment);
  }

  private welcome(peer: Peer, moment: Readonly<WireMoment>): void {
    const { line } = this.tap;
    if (!peer.clock.isSynchronised && moment.nowS - peer.connectedS < FIRST_SYNC_S) return;
    peer.needsFullFrame = false;
    peer.awaitsSequence = true;
    if (line.motion === 'absent') return;
    const time = packTime(Math.floor(shownPositionAt(line, moment.nowS)), line.rate);
    this.courier.midi(peer, this.fullFrame, writeFullFrame(this.fullFrame, time));
  }

  private write(bytes: Uint8Array, length: number): void {
    const isPiece = bytes[0] === QUARTER_FRAME;
    const opensSequence = isPiece && bytes[1] >> 4 === (this.tap.line.framesPerSecond < 0 ? 7 : 0);
    for (let i = 0; i < this.peers.length && !this.muted; i++) {
      const peer = this.peers[i];
      if (opensSequence) peer.awaitsSequence = false;
      const isWithheld = (isPiece && peer.awaitsSequence) || (peer.needsFullFrame && carriesTime(bytes, length));
      if (peer.state === 'connected' && !isWithheld) this.courier.midi(peer, bytes, length);
    }
  }
}
