// What carries a player's time to the box. MTC is spelled here from the specification, apart from the product's codec.
import { Deck } from '../../../src/drivers/audio/deck.js';
import type { DeckChange } from '../../../src/drivers/audio/deck-state.js';
import type { JackBlock } from '../../../src/drivers/audio/simulated-audio.js';
import type { SimulatedMidi } from '../../../src/drivers/midi/simulated-midi.js';
import { frameToLabel, wrapFrame } from '../../../src/engine/timecode/label.js';
import type { Rate } from '../../../src/engine/timecode/rate.js';
import type { Player } from './player.js';

export class LtcWire {
  readonly deck: Deck;
  private spare = new Float32Array(0);

  constructor(player: Player, sampleRateHz: number, seed: number) {
    const deck = new Deck(sampleRateHz, {}, seed);
    this.deck = deck;
    player.onChange = () => {
      const { rate, speed, ppm, plugged } = player;
      deck.change({
        rate: rate.name,
        playing: true,
        speed,
        clockErrorPpm: ppm,
        cableA: plugged,
        locate: '00:00:00:00',
      } as DeckChange);
      deck.frame = player.positionAt(deck.sample / sampleRateHz);
      deck.words.userBits = player.userBits;
    };
  }

  fill({ inputs, firstSample }: JackBlock, side: 0 | 1) {
    if (this.spare.length !== inputs[0].length) this.spare = new Float32Array(inputs[0].length);
    this.deck.fill({ inputs: [inputs[side], this.spare], firstSample });
  }
}

export const rateCode = (rate: Rate) => (rate.drop ? 2 : { 24: 0, 25: 1, 30: 3 }[rate.base]) as number;

/** Hours (with the rate code), minutes, seconds and frames. */
export function timeBytes(frame: number, rate: Rate) {
  const { hours, minutes, seconds, frames } = frameToLabel(wrapFrame(frame, rate), rate);
  return [hours | (rateCode(rate) << 5), minutes, seconds, frames];
}

export const fullFrame = (frame: number, rate: Rate) => [0xf0, 0x7f, 0x7f, 1, 1, ...timeBytes(frame, rate), 0xf7];

export function quarterFrame(frame: number, piece: number, rate: Rate) {
  const byte = timeBytes(frame, rate)[3 - (piece >> 1)];
  return [0xf1, (piece << 4) | (piece & 1 ? byte >> 4 : byte & 15)];
}

export class MtcWire {
  dueS = Infinity;
  /** When a quarter-frame that is due at `dueS` really leaves. */
  leavesAt = (dueS: number) => dueS;
  /** Whether sequences name odd frames, and whether all eight pieces spell one time. */
  odd = false;
  latches = true;
  private quarter = 0;

  constructor(
    private readonly player: Player,
    private readonly midi: SimulatedMidi,
    private readonly nowS: () => number,
  ) {
    player.onChange = () => {
      const way = Math.sign(player.speed);
      this.quarter = way * Math.floor(4 * way * player.positionAt(nowS())) + way;
      if (!way && player.plugged) midi.receive(fullFrame(Math.floor(player.positionAt(nowS())), player.rate));
      this.schedule();
    };
  }

  service() {
    if (this.nowS() < this.dueS) return;
    const piece = (this.quarter + (this.odd ? 4 : 0)) & 7;
    const frame = this.latches ? (this.quarter - piece) / 4 : Math.floor(this.quarter / 4);
    this.midi.receive(quarterFrame(frame, piece, this.player.rate), this.leavesAt(this.dueS));
    this.quarter += Math.sign(this.player.speed);
    this.schedule();
  }

  private schedule() {
    const { player } = this;
    const nowS = this.nowS();
    const sends = player.plugged && player.speed !== 0;
    this.dueS = sends ? nowS + (this.quarter / 4 - player.positionAt(nowS)) / player.framesPerSecond : Infinity;
  }
}
