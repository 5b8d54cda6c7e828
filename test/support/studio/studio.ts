import { LtcDecoder } from '../../../src/engine/ltc/decoder.js';
import { applyPatch, type SettingsPatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { describeEvent, type EventDescription } from '../../../src/engine/sync/events.js';
import { formatLabel } from '../../../src/engine/timecode/label.js';
import type { TimedSender } from '../../../src/engine/wire/timed-sender.js';
import { FaultyRig } from './faulty-rig.js';
import { MtcListener } from './mtc-listener.js';
import { Player } from './player.js';
import type { Sent } from './sent.js';
import { LtcWire, MtcWire } from './wires.js';

/** The box in virtual time, with a player on each input and a listener on each output. */
export class Studio {
  readonly rig: FaultyRig;
  readonly nowS = () => this.rig?.clock.nowS() ?? 0;
  readonly a = new Player(this.nowS);
  readonly b = new Player(this.nowS);
  readonly daw = new Player(this.nowS);
  readonly wires: { a: LtcWire; b: LtcWire; daw: MtcWire };
  readonly ltc: Sent[] = [];
  readonly mtc = new MtcListener();
  readonly events: (EventDescription & { atS: number })[] = [];

  constructor(patch: SettingsPatch = {}, { sampleRateHz = 48_000, seed = 1, midiSenders = [] as TimedSender[] } = {}) {
    const [a, b] = [new LtcWire(this.a, sampleRateHz, seed), new LtcWire(this.b, sampleRateHz, seed + 1)];
    const reader = new LtcDecoder(sampleRateHz, (frame) => {
      const { hours, minutes, seconds, frames, drop, reverse, userBits, flagBits } = frame;
      const label = { hours, minutes, seconds, frames };
      const atS = (reverse ? frame.endSample : frame.startSample) / sampleRateHz;
      this.ltc.push({ atS, label, drop, reverse, userBits, flagBits, timecode: formatLabel(label, drop) });
    });
    let heardSamples = 0;
    this.rig = new FaultyRig({
      settings: applyPatch(DEFAULT_SETTINGS, patch),
      sampleRateHz,
      midiSenders,
      source: {
        fill(block) {
          a.fill(block, 0);
          b.fill(block, 1);
        },
      },
      onLtc(samples, firstSample) {
        if (firstSample > heardSamples) reader.write(new Float32Array(firstSample - heardSamples));
        reader.write(samples);
        heardSamples = firstSample + samples.length;
      },
      onMidi: (bytes, length, atS) => this.mtc.hear(bytes, length, atS),
      onEvent: (event) => this.events.push({ ...describeEvent(event), atS: event.atS }),
    });
    this.wires = { a, b, daw: new MtcWire(this.daw, this.rig.midi, this.nowS) };
    this.rig.tasks.push(this.wires.daw);
  }

  runFor(durationS: number) {
    this.rig.runFor(durationS);
    return this.rig.status();
  }

  logged(kind: string) {
    return this.events.filter((event) => event.kind === kind);
  }
}
