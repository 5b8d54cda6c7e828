// One seeded show: sources that misbehave, settings that change, and then calm.
import type { SettingsPatch } from '../../../src/engine/settings/change.js';
import type { Settings } from '../../../src/engine/settings/schema.js';
import { WIRE_RATE_NAMES } from '../../../src/engine/sync/rates.js';
import { framesPerDay } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import type { TimedSender } from '../../../src/engine/wire/timed-sender.js';
import { type Random, seededRandom } from '../random.js';
import type { Player, PlayerChange } from '../studio/player.js';
import type { Sent } from '../studio/sent.js';
import { Studio } from '../studio/studio.js';

const FAULTS_UNTIL_S = 14;
/** Long enough for freewheel to run out, and for a preferred source to prove steady. */
const CALM_S = 6;
const RELOCK_S = 0.25;

export interface ShowOutput {
  name: string;
  sent: Sent[];
  /** Frames from one entry to the next. */
  step: number;
  /** How far from LTC's phase it may be. */
  toleranceS: number;
}

/** Another source, output or check that joins every show. It adds itself to `players`, `outputs`, `faults` and `checks`. */
export interface ShowPart {
  /** For senders that must exist before the box does. */
  midiSenders?(random: Random): TimedSender[];
  join(show: Show): void;
}

export class Show {
  readonly random: Random;
  readonly studio: Studio;
  readonly players: Player[];
  /** The generator and the clock, which no fault of the players touches. */
  readonly ownSources: Player[] = [];
  readonly outputs: ShowOutput[];
  /** Each returns what it found wrong. */
  readonly checks: (() => string[])[] = [];
  /** What must happen for the calm at the end. */
  readonly mends: (() => void)[] = [];
  readonly settingsHistory: { fromS: number; toS: number; settings: Settings }[] = [];
  /** When the audio thread stalled or was down, and so could notice nothing. */
  readonly deafSpells: { fromS: number; lengthS: number }[] = [];
  /** What was done, for the message of a failure. */
  readonly story: string[] = [];
  readonly faults: Record<string, () => void>;
  endS = 0;

  constructor(seed: number, parts: readonly ShowPart[] = []) {
    const random = seededRandom(seed);
    const settings = { mode: random.pick(['chase', 'chase', 'jam']), freewheel: random.pick(['300ms', '1s', '2s']) };
    const midiSenders = parts.flatMap((part) => part.midiSenders?.(random) ?? []);
    const studio = new Studio(settings, { sampleRateHz: random.pick([22_050, 24_000, 32_000]), seed, midiSenders });
    this.random = random;
    this.studio = studio;
    this.players = [studio.a, ...[studio.b, studio.daw].filter(() => random.chance(0.5))];
    this.outputs = [
      { name: 'LTC', sent: studio.ltc, step: 1, toleranceS: 0 },
      { name: 'MTC', sent: studio.mtc.sequences, step: 2, toleranceS: 100e-6 },
    ];
    this.faults = this.ownFaults();
    studio.wires.daw.leavesAt = (dueS) => dueS + random.between(0, 0.0005);
    for (const part of parts) part.join(this);
    this.set(settings);
  }

  run() {
    const { random, studio } = this;
    this.cueAll();
    while (studio.nowS() < FAULTS_UNTIL_S) {
      studio.runFor(random.chance(0.3) ? random.between(0.02, 0.3) : random.between(0.3, 2));
      this.faults[random.pick(Object.keys(this.faults))]();
    }
    studio.runFor(1.3);
    for (const mend of this.mends) mend();
    for (const wire of [studio.wires.a, studio.wires.b]) wire.deck.change({ noiseDbfs: -90, humDbfs: -90 });
    this.cueAll();
    studio.runFor(CALM_S);
    this.endS = studio.nowS();
    return this;
  }

  tell(what: string) {
    this.story.push(`${this.studio.nowS().toFixed(3)} ${what}`);
  }

  set(patch: SettingsPatch) {
    const { rig, nowS } = this.studio;
    this.tell(`set ${JSON.stringify(patch)}`);
    rig.set(patch);
    const last = this.settingsHistory.at(-1);
    if (last) last.toS = nowS();
    this.settingsHistory.push({ fromS: nowS(), toS: Infinity, settings: rig.settings });
  }

  private change(players: Player[], change: PlayerChange) {
    this.tell(`players ${players.map((player) => this.players.indexOf(player))}: ${JSON.stringify(change)}`);
    for (const player of players) player.change(change);
  }

  /** Away from midnight, where a converted output rightly depends on when it locked. */
  private somewhere(rate = this.studio.a.rate) {
    return this.random.between(0.05, 0.9) * framesPerDay(rate);
  }

  private cueAll() {
    const rate = this.random.pick(WIRE_RATE_NAMES);
    const ppm = this.random.between(-80, 80);
    this.change(this.players, { rate, at: this.somewhere(RATES[rate]), ppm, speed: 1, plugged: true });
  }

  private ownFaults() {
    const { random, studio } = this;
    const some = () => (random.chance(0.5) ? this.players : [random.pick(this.players)]);
    return {
      dropout: () => {
        const players = some();
        this.change(players, { plugged: false });
        studio.runFor(random.pick([0.01, 0.1, 0.5, 1.5]));
        this.change(players, { plugged: true });
      },
      unplug: () => this.change([random.pick(this.players)], { plugged: random.chance(0.5) }),
      jump: () => this.change(some(), { at: this.somewhere() }),
      slip: () => this.change(some(), { at: studio.a.positionAt(studio.nowS()) + random.between(-3, 3) }),
      rateChange: () => this.cueAll(),
      // No speed here makes one standard rate pass for another, which only a second of labels could show up.
      transport: () => this.change(some(), { speed: random.pick([0, 1, 1, -1, 0.9, 1.1, 2]) }),
      noise: () => {
        const noise = { noiseDbfs: random.pick([-90, -40, -28]), humDbfs: random.pick([-90, -18]) };
        this.tell(JSON.stringify(noise));
        studio.wires.a.deck.change(noise);
      },
      overrun: () => {
        const stallS = random.between(0.004, 0.2);
        this.tell(`overrun ${stallS}`);
        studio.rig.stallAudio(stallS);
        this.deafSpells.push({ fromS: studio.nowS(), lengthS: stallS });
      },
      lostCard: () => {
        const lostS = random.pick([0.05, 0.5, 1.2]);
        this.tell(`sound card lost for ${lostS} s`);
        studio.rig.loseCard(lostS);
        for (const player of [studio.a, studio.b]) player.beginStretch();
      },
      crash: () => {
        const downS = random.between(0.05, 0.3);
        this.tell(`audio thread down for ${downS} s`);
        studio.rig.crashAudio(downS);
        this.deafSpells.push({ fromS: studio.nowS(), lengthS: downS + RELOCK_S });
        for (const player of this.players) player.beginStretch();
      },
      garbage: () => {
        this.tell('MIDI garbage');
        studio.rig.midi.receive(Array.from({ length: 12 }, () => Math.floor(256 * random.uniform())));
      },
      setting: () =>
        this.set(
          random.pick([
            { mode: random.pick(['chase', 'jam']) },
            { offset: random.pick(['00:00:00:00', '01:00:00:00', '-00:00:10:05']) },
            { 'output.rate': random.pick(['source', ...WIRE_RATE_NAMES]) },
            { 'source.return': random.pick(['auto', 'manual']) },
            { 'ltc.level': random.pick([-6, -20]) },
          ]),
        ),
    };
  }
}
