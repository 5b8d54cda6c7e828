import { type JackSource, SimulatedAudio, type SimulatedAudioOptions } from '../drivers/audio/simulated-audio.js';
import { VirtualClock } from '../drivers/clock/virtual-clock.js';
import { type MidiListener, SimulatedMidi } from '../drivers/midi/simulated-midi.js';
import { type Command, parseCommand } from '../engine/commands.js';
import { Engine } from '../engine/engine.js';
import { MidiInput } from '../engine/midi/midi-input.js';
import { MidiOutput } from '../engine/midi/midi-output.js';
import type { AudioPeriod } from '../engine/period.js';
import { statusOf } from '../engine/read-status.js';
import { applyPatch, type SettingsPatch } from '../engine/settings/change.js';
import type { Settings } from '../engine/settings/schema.js';
import { SNAPSHOT_SLOTS } from '../engine/snapshot-layout.js';
import type { EngineStatus } from '../engine/status.js';
import type { EventSink } from '../engine/sync/events.js';
import type { Timeline } from '../engine/sync/timeline.js';
import type { TimedSender, WireMoment } from '../engine/wire/timed-sender.js';

/** Something else that the wire thread would run, such as a network protocol. */
export interface RigTask {
  readonly dueS: number;
  service(moment: Readonly<WireMoment>): void;
}

export interface VirtualRigOptions {
  readonly settings: Settings;
  readonly sampleRateHz?: number;
  readonly periodSamples?: number;
  readonly source?: JackSource;
  readonly onLtc?: SimulatedAudioOptions['onOutput'];
  readonly onMidi?: MidiListener;
  readonly onEvent?: EventSink;
  /** Other senders on the MIDI wire. */
  readonly midiSenders?: readonly TimedSender[];
}

/** The box's engine on simulated drivers, with both real-time threads' work interleaved in virtual time. */
export class VirtualRig {
  readonly clock = new VirtualClock();
  readonly audio: SimulatedAudio;
  readonly midi: SimulatedMidi;
  engine: Engine;
  readonly tasks: RigTask[] = [];
  settings: Settings;

  private readonly midiInput: MidiInput;
  private readonly midiOutput: MidiOutput;
  private readonly moment: { timeline: Readonly<Timeline>; nowS: number };
  private period: AudioPeriod | null = null;

  constructor(options: VirtualRigOptions) {
    const { settings, sampleRateHz, periodSamples, source, onLtc, onMidi, onEvent = () => {} } = options;
    this.settings = settings;
    this.audio = new SimulatedAudio(this.clock, { sampleRateHz, periodSamples, source, onOutput: onLtc });
    this.midi = new SimulatedMidi(this.clock, onMidi);
    this.engine = new Engine(this.audio.sampleRateHz, settings, onEvent);
    this.moment = { timeline: this.engine.timeline, nowS: 0 };
    this.midiInput = new MidiInput('mtc-din', (observation) => this.engine.observe(observation));
    this.midiOutput = new MidiOutput(
      this.midi.byteS,
      (bytes, length) => this.midi.write(bytes, length),
      options.midiSenders,
    );
    this.midiInput.configure(settings);
    this.midiOutput.configure(settings);
  }

  set(patch: SettingsPatch): void {
    this.settings = applyPatch(this.settings, patch);
    for (const part of [this.engine, this.midiInput, this.midiOutput]) part.configure(this.settings);
  }

  command(command: Command): void {
    this.engine.command(parseCommand(command, this.settings));
  }

  status(): EngineStatus {
    const slots = new Float64Array(SNAPSHOT_SLOTS);
    this.engine.writeSnapshot(slots);
    return statusOf(slots, this.settings, this.clock.nowS());
  }

  runUntil(endS: number): void {
    for (;;) {
      const audioS = this.audioDueS;
      let nextS = Math.min(audioS, this.midi.readyS, this.midiOutput.dueS);
      for (const task of this.tasks) nextS = Math.min(nextS, task.dueS);
      this.clock.sleepUntil(Math.min(nextS, endS));
      if (nextS > endS) return;
      if (nextS === audioS) this.stepAudio();
      this.stepWire();
    }
  }

  runFor(durationS: number): void {
    this.runUntil(this.clock.nowS() + durationS);
  }

  protected get audioDueS(): number {
    return this.audio.readyS;
  }

  protected stepAudio(): void {
    const { audio } = this;
    const block = audio.read();
    this.period ??= { inputs: block.inputs, output: block.output, inputAtS: 0, outputAtS: 0 };
    this.period.inputAtS = block.inputSample / audio.sampleRateHz - audio.inputDelayS;
    this.period.outputAtS = block.outputSample / audio.sampleRateHz + audio.outputDelayS;
    this.engine.process(this.period);
    audio.write();
  }

  private stepWire(): void {
    const { midi, moment } = this;
    for (let chunk = midi.read(); chunk; chunk = midi.read()) {
      this.midiInput.write({ bytes: chunk.bytes, length: chunk.length, atS: chunk.monotonicS }, midi.byteS);
    }
    moment.nowS = this.clock.nowS();
    moment.timeline = this.engine.timeline;
    this.midiOutput.service(moment);
    for (const task of this.tasks) task.service(moment);
  }
}
