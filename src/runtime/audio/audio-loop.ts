import { setImmediate as eventLoopTurn } from 'node:timers/promises';
import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import { AUDIO } from '../../drivers/pins.js';
import { ringDoorbell } from '../../drivers/system/doorbell.js';
import { Engine } from '../../engine/engine.js';
import type { Settings } from '../../engine/settings/schema.js';
import { type EngineEvent, packEvent } from '../../engine/sync/events.js';
import { emptyObservation, unpackObservation } from '../../engine/sync/observation.js';
import type { RackPlayer } from '../rack/rack-player.js';
import { Latest } from '../shared/latest.js';
import { Inbox } from '../shared/mailbox.js';
import { Pulse } from '../shared/pulse.js';
import type { Counter } from '../shared/reporter.js';
import { Ring } from '../shared/ring.js';
import { Waveforms } from '../shared/waveforms.js';
import type { WorkerLink } from '../shared/worker-link.js';
import { CardKeeper } from './card-keeper.js';
import type { Converter } from './converter.js';
import type { AudioMessage, AudioSetup } from './messages.js';
import { TimeOfDay } from './time-of-day.js';

const STEP_WITHOUT_AUDIO_S = 0.004;
/** Far more than honest sources bring in a period. */
const MAX_OBSERVATIONS_A_STEP = 64;

/** The audio thread: reads a period, steps the engine, writes a period and publishes. With no card it steps on a timer. */
export class AudioLoop {
  private engine: Engine;
  private settings: Settings;
  private readonly card: CardKeeper;
  private readonly pulse: Pulse;
  private readonly snapshot: Latest;
  private readonly events: Ring;
  private readonly observations: Ring;
  private readonly waveforms: Waveforms;
  private readonly inbox: Inbox<AudioMessage>;
  private readonly doorbell: number;
  private readonly steps: Counter;
  private readonly droppedEvents: Counter;
  private readonly observation = emptyObservation(0);
  private readonly timeOfDay = new TimeOfDay((observation) => this.engine.observe(observation));
  private announcedEpoch = -1;

  constructor(
    private readonly link: WorkerLink<AudioSetup>,
    private readonly rack: RackPlayer | null,
  ) {
    const { memory, settings, zoneMinutes, resumes } = link.start.setup;
    this.settings = settings;
    this.pulse = new Pulse(memory.pulse);
    this.snapshot = new Latest(memory.snapshot);
    this.events = new Ring(memory.events);
    this.observations = new Ring(memory.observations);
    this.waveforms = new Waveforms(memory.waveforms);
    this.doorbell = memory.doorbell;
    this.inbox = new Inbox(link.start.inbox, (message) => this.handle(message));
    this.card = new CardKeeper(settings, this.pulse, rack, link.reporter);
    this.steps = link.reporter.counter('engineSteps');
    this.droppedEvents = link.reporter.counter('droppedEvents');
    link.reporter.counter('overruns');
    this.engine = this.makeEngine(AUDIO.sampleRateHz, resumes && this.snapshot.refresh());
    this.timeOfDay.configure(settings);
    this.timeOfDay.setZone(zoneMinutes);
  }

  async run(): Promise<void> {
    while (this.link.turn()) {
      if (this.card.isDueToOpen()) await this.openCard();
      if (this.card.converter) this.playPeriod(this.card.converter);
      else this.stepOnTimer();
    }
    this.card.close();
  }

  private async openCard(): Promise<void> {
    // This thread's event loop turns nowhere else, and a card's helper process is reaped by it.
    await eventLoopTurn();
    await this.card.open();
    this.waveforms.clear();
    const sampleRateHz = this.card.converter?.device.sampleRateHz ?? this.engine.sampleRateHz;
    if (sampleRateHz !== this.engine.sampleRateHz)
      this.engine = this.makeEngine(sampleRateHz, this.steps.cell[0] > 0 || this.link.start.setup.resumes);
  }

  private makeEngine(sampleRateHz: number, resumes: boolean): Engine {
    const engine = new Engine(sampleRateHz, this.settings, (event) => this.record(event));
    if (resumes) engine.resume(this.snapshot.slots);
    return engine;
  }

  private playPeriod(converter: Converter): void {
    const { pulse } = this;
    try {
      const period = converter.read();
      this.takeInputs();
      this.rack?.playInto(period, converter.device);
      this.engine.process(period);
      converter.write();
      this.waveforms.add(period.inputs);
      pulse.playedS = converter.device.canPlay ? pulse.steppedS : -Infinity;
    } catch (error) {
      this.card.lose(error);
      return;
    }
    this.publish();
  }

  private stepOnTimer(): void {
    const { pulse } = this;
    clock.sleepUntil(pulse.steppedS + STEP_WITHOUT_AUDIO_S);
    this.takeInputs();
    this.engine.advance(pulse.line.engineAt(pulse.steppedS));
    pulse.playedS = -Infinity;
    this.publish();
  }

  private takeInputs(): void {
    const { observations } = this;
    this.pulse.steppedS = clock.nowS();
    while (this.inbox.handleNext());
    for (let count = 0; count < MAX_OBSERVATIONS_A_STEP && observations.peek() >= 0; count++) {
      unpackObservation(observations.slots, this.observation, observations.peek());
      observations.release();
      this.engine.observe(this.observation);
    }
    this.timeOfDay.feed(this.pulse);
  }

  private publish(): void {
    const { timeline } = this.engine;
    this.pulse.publish(timeline);
    if (timeline.epoch !== this.announcedEpoch) ringDoorbell(this.doorbell);
    this.announcedEpoch = timeline.epoch;
    this.engine.writeSnapshot(this.snapshot.slots);
    this.snapshot.publish();
    this.steps.add();
  }

  private record(event: Readonly<EngineEvent>): void {
    const at = this.events.claim();
    if (at < 0) {
      this.droppedEvents.add();
      return;
    }
    packEvent(event, this.events.slots, at);
    this.events.commit();
  }

  private handle(message: AudioMessage): void {
    if (message.type === 'command') this.engine.command(message.command);
    else if (message.type === 'zone') this.timeOfDay.setZone(message.zoneMinutes);
    else if (message.type !== 'settings') this.rack?.handle(message);
    else {
      this.settings = message.settings;
      for (const part of [this.engine, this.card, this.timeOfDay]) part.configure(message.settings);
    }
  }
}
