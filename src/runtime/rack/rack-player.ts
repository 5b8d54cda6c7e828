import type { AudioDevice } from '../../drivers/audio/audio-device.js';
import { Deck } from '../../drivers/audio/deck.js';
import { type JackBlock, type JackSource, SimulatedAudio } from '../../drivers/audio/simulated-audio.js';
import { systemClock } from '../../drivers/clock/system-clock.js';
import { AUDIO } from '../../drivers/pins.js';
import type { AudioPeriod } from '../../engine/period.js';
import { Latest } from '../shared/latest.js';
import { DECK_POSITION, type RackMessage, type RackSetup } from './messages.js';
import { RateAdapter } from './rate-adapter.js';
import { Tape } from './tape.js';

const RATE_HZ = AUDIO.sampleRateHz;

/** A recording in the deck. It keeps time through an overrun, and pauses with the deck. */
class TapeSource implements JackSource {
  private nextSample = Number.NaN;

  constructor(
    private readonly tape: Tape,
    private readonly deck: Deck,
  ) {}

  fill({ inputs, firstSample }: Readonly<JackBlock>): void {
    if (this.deck.controls.playing) {
      if (firstSample > this.nextSample) this.tape.skip(firstSample - this.nextSample);
      this.tape.play(inputs[0], inputs[1]);
    } else {
      inputs[0].fill(0);
      inputs[1].fill(0);
    }
    this.nextSample = firstSample + inputs[0].length;
  }
}

/** The simulated rack's part in the audio thread. The deck runs on engine time, so it outlives a card or a thread. */
export class RackPlayer {
  private readonly deck: Deck;
  private readonly adapter: RateAdapter;
  private readonly position: Latest;
  private readonly jacks: { inputs: JackBlock['inputs']; firstSample: number };
  private hasPlayed: boolean;

  constructor({ controls, position, tape }: RackSetup) {
    this.deck = new Deck(RATE_HZ, controls);
    this.adapter = new RateAdapter(this.deck, RATE_HZ);
    this.position = new Latest(position);
    this.jacks = { inputs: [new Float32Array(0), new Float32Array(0)], firstSample: 0 };
    this.hasPlayed = this.position.refresh();
    if (this.hasPlayed) {
      this.deck.frame = this.position.slots[DECK_POSITION.frame];
      this.deck.sample = this.position.slots[DECK_POSITION.sample];
    }
    this.handle({ type: 'tape', tape });
  }

  /** The simulated card holds two periods of output. */
  openCard(marginS: number): AudioDevice {
    return new SimulatedAudio(systemClock, { periodSamples: Math.round((marginS / 2) * RATE_HZ) });
  }

  handle(message: RackMessage): void {
    if (message.type === 'deck') this.deck.change(message.change);
    else this.deck.recording = message.tape && new TapeSource(new Tape(message.tape), this.deck);
  }

  /** While the deck plays, it also takes the place of a real card's inputs. */
  playInto(period: Readonly<AudioPeriod>, device: AudioDevice): void {
    const { deck, jacks, position } = this;
    jacks.inputs = period.inputs;
    jacks.firstSample = Math.round(period.inputAtS * RATE_HZ);
    if (!this.hasPlayed) deck.sample = jacks.firstSample;
    this.hasPlayed = true;
    if (deck.controls.playing && device.sampleRateHz !== RATE_HZ) {
      this.adapter.fill(period, device.sampleRateHz);
      deck.sample = this.adapter.nextSample;
    } else {
      if (deck.controls.playing || device instanceof SimulatedAudio) deck.fill(jacks);
      deck.sample = jacks.firstSample + Math.round((period.output.length * RATE_HZ) / device.sampleRateHz);
    }
    position.slots[DECK_POSITION.frame] = deck.frame;
    position.slots[DECK_POSITION.sample] = deck.sample;
    position.publish();
  }
}
