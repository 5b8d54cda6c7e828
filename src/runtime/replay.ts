// Plays files through the virtual rig, and records what leaves its jacks.
import { setImmediate } from 'node:timers/promises';
import type { JackBlock, JackSource } from '../drivers/audio/simulated-audio.js';
import type { Settings } from '../engine/settings/schema.js';
import type { EngineStatus } from '../engine/status.js';
import type { EventSink } from '../engine/sync/events.js';
import type { TimedSender } from '../engine/wire/timed-sender.js';
import type { AudioReader } from '../media/audio/audio-reader.js';
import type { MidiLogLine } from '../media/midi-log.js';
import { type RigTask, VirtualRig } from './virtual-rig.js';

const DEFAULT_SAMPLE_RATE_HZ = 48_000;
/** Virtual time between turns of the event loop. */
const SLICE_S = 1;

export interface Replay {
  readonly settings: Settings;
  readonly durationS: number;
  readonly ltcIn: AudioReader | null;
  readonly midiIn: readonly MidiLogLine[];
  readonly midiSenders?: readonly TimedSender[];
  readonly tasks?: readonly RigTask[];
  /** Gets every sample of the output, from sample 0. */
  onLtc(samples: Float32Array): void;
  onMidi(line: MidiLogLine): void;
  readonly onEvent: EventSink;
  onProgress(doneS: number): void;
}

/** A file's first two channels, read ahead of the rig, with silence after its end. */
class FileJacks implements JackSource {
  private channels = [new Float32Array(0), new Float32Array(0)];
  private firstSample = 0;
  private length = 0;
  private takenSample = 0;

  constructor(private reader: AudioReader | null) {}

  async readUpTo(sample: number): Promise<void> {
    const used = Math.min(this.length, this.takenSample - this.firstSample);
    for (const channel of this.channels) channel.copyWithin(0, used, this.length);
    this.firstSample += used;
    this.length -= used;
    while (this.reader && this.firstSample + this.length < sample) {
      const count = await this.reader.read();
      if (count === 0) this.reader = null;
      else this.append(this.reader, count);
    }
  }

  fill({ inputs, firstSample }: Readonly<JackBlock>): void {
    const from = firstSample - this.firstSample;
    this.takenSample = firstSample + inputs[0].length;
    const to = Math.min(this.length, this.takenSample - this.firstSample);
    for (const side of [0, 1]) inputs[side].fill(0).set(this.channels[side].subarray(from, to));
  }

  private append(reader: AudioReader, count: number): void {
    this.channels = this.channels.map((old, side) => {
      const fits = old.length >= this.length + count;
      const channel = fits ? old : new Float32Array(2 * (this.length + count));
      if (!fits) channel.set(old);
      if (side < reader.channels) channel.set(reader.channel(side).subarray(0, count), this.length);
      return channel;
    });
    this.length += count;
  }
}

export function replaySampleRateHz(ltcIn: AudioReader | null): number {
  return ltcIn?.sampleRateHz ?? DEFAULT_SAMPLE_RATE_HZ;
}

/** Resolves to the status at the end. */
export async function replay(job: Replay): Promise<EngineStatus> {
  const { settings, durationS, midiIn, midiSenders, onEvent } = job;
  const sampleRateHz = replaySampleRateHz(job.ltcIn);
  const totalSamples = Math.round(durationS * sampleRateHz);
  const source = new FileJacks(job.ltcIn);
  let written = 0;
  const padTo = (sample: number): void => {
    if (sample > written) job.onLtc(new Float32Array(sample - written));
    written = Math.max(written, sample);
  };
  const rig = new VirtualRig({
    settings,
    sampleRateHz,
    source,
    midiSenders,
    onEvent,
    onMidi: (bytes, length, t) => job.onMidi({ t, bytes: [...bytes.subarray(0, length)] }),
    onLtc(samples, firstSample): void {
      padTo(Math.min(firstSample, totalSamples));
      const wanted = samples.subarray(0, totalSamples - written);
      job.onLtc(wanted);
      written += wanted.length;
    },
  });
  rig.tasks.push(...(job.tasks ?? []));
  if (settings.mode === 'generate') rig.command({ command: 'start' });

  let nextLine = 0;
  while (rig.clock.nowS() < durationS) {
    const endS = Math.min(durationS, rig.clock.nowS() + SLICE_S);
    await source.readUpTo(Math.ceil(endS * sampleRateHz));
    for (; midiIn[nextLine]?.t < endS; nextLine++) rig.midi.receive(midiIn[nextLine].bytes, midiIn[nextLine].t);
    rig.runUntil(endS);
    job.onProgress(endS);
    await setImmediate();
  }
  padTo(totalSamples);
  return rig.status();
}
