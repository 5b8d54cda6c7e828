// Other people's Art-Net gear. Packets are spelled here from the specification, apart from the product's codec.
import type { DatagramSocket } from '../../../src/drivers/network/datagram-socket.js';
import { formatLabel, frameToLabel, wrapFrame } from '../../../src/engine/timecode/label.js';
import type { Rate } from '../../../src/engine/timecode/rate.js';
import { Player } from '../studio/player.js';
import type { Sent } from '../studio/sent.js';
import { rateCode } from '../studio/wires.js';
import { BOX_HOST, type Lan } from './lan.js';

const ID = [...Buffer.from('Art-Net\0')];

export const ART_POLL = Uint8Array.of(...ID, 0, 0x20, 0, 14, 0, 0);

export function artTimecode(frame: number, rate: Rate, stream = 0) {
  const { hours, minutes, seconds, frames } = frameToLabel(wrapFrame(frame, rate), rate);
  return Uint8Array.of(...ID, 0, 0x97, 0, 14, 0, stream, frames, seconds, minutes, hours, rateCode(rate));
}

export function sentOfArtNet(bytes: Uint8Array, atS: number): Sent {
  const [frames, seconds, minutes, hours, type] = bytes.subarray(14, 19);
  const label = { hours, minutes, seconds, frames };
  const drop = type === 2;
  return { atS, label, drop, reverse: false, base: [24, 25, 30, 30][type], timecode: formatLabel(label, drop) };
}

/** Sends a player's time: as it enters each frame, or whatever frame it is in at `refreshHz`, as with DMX. */
export class ArtNetDesk {
  dueS = Infinity;
  readonly player: Player;
  private readonly socket: DatagramSocket;

  constructor(
    private readonly lan: Lan,
    address: number,
    public refreshHz = 0,
  ) {
    this.socket = lan.open(address);
    this.player = new Player(lan.studio.nowS);
    this.player.onChange = () => this.schedule();
    lan.studio.rig.tasks.push(this);
  }

  send(bytes: Uint8Array) {
    this.socket.send(bytes, bytes.length, { address: BOX_HOST, port: 6454 });
  }

  service() {
    if (this.lan.studio.nowS() < this.dueS) return;
    this.send(artTimecode(this.frame(), this.player.rate));
    this.schedule();
  }

  private frame() {
    return Math.floor(this.player.positionAt(this.lan.studio.nowS()) + 1e-5 * Math.sign(this.player.speed));
  }

  private schedule() {
    const { player } = this;
    const nowS = this.lan.studio.nowS();
    const entry = this.frame() + (player.speed > 0 ? 1 : 0);
    if (!player.plugged) this.dueS = Infinity;
    else if (this.refreshHz || !player.speed) this.dueS = nowS + 1 / (this.refreshHz || player.rate.base);
    else this.dueS = nowS + (entry - player.positionAt(nowS)) / player.framesPerSecond;
  }
}

export function listenToArtNet(lan: Lan, address: number) {
  const sent: Sent[] = [];
  lan.open(address, 6454, ({ bytes, atS }) => sent.push(sentOfArtNet(bytes, atS)));
  return sent;
}
