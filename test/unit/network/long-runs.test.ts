import { describe, expect, it } from 'vitest';
import { MidiOutput } from '../../../src/engine/midi/midi-output.js';
import { ClockSource } from '../../../src/engine/sync/clock-source.js';
import { inputIndex } from '../../../src/engine/sync/inputs.js';
import { emptyObservation } from '../../../src/engine/sync/observation.js';
import { labelToFrame } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { ArtNetDesk, listenToArtNet } from '../../support/network/artnet-gear.js';
import { host, Lan } from '../../support/network/lan.js';
import { RtpMidiComputer } from '../../support/network/rtp-midi-gear.js';
import { MtcListener } from '../../support/studio/mtc-listener.js';
import { frameOf } from '../../support/studio/player.js';
import { breaksIn } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

const PLAY = { at: '00:58:30:00', ppm: 40 };

function tenTimesASecond({ studio }: Lan, act: (atS: number) => void) {
  const task = {
    dueS: studio.nowS(),
    service() {
      if (studio.nowS() < task.dueS) return;
      act(studio.nowS());
      task.dueS += 0.1;
    },
  };
  studio.rig.tasks.push(task);
}

const SOURCES: Record<string, (lan: Lan, daw: RtpMidiComputer) => void> = {
  'ltc-a': ({ studio }) => studio.a.play(PLAY),
  'mtc-din': ({ studio }) => studio.daw.play(PLAY),
  'mtc-rtp': (_, daw) => daw.player.play(PLAY),
  artnet(lan) {
    lan.artnet();
    new ArtNetDesk(lan, host(4), 44).player.play(PLAY);
  },
  link(lan) {
    const observation = { ...emptyObservation(inputIndex('link')), framesPerSecond: 25.001 };
    tenTimesASecond(lan, (atS) => lan.observe({ ...observation, atS, frame: frameOf(PLAY.at) + 25.001 * atS }));
  },
  clock(lan) {
    const clock = new ClockSource(lan.observe);
    lan.studio.rig.set({ source: 'clock' });
    tenTimesASecond(lan, (atS) => clock.read({ atS, unixMs: 3_510_000 + 1000.04 * atS, zoneMinutes: 0 }));
  },
  generator({ studio }) {
    studio.rig.set({ mode: 'generate', 'generate.start': PLAY.at });
    studio.rig.command({ command: 'start' });
  },
};

describe('long runs', () => {
  it.each(Object.keys(SOURCES))(
    'field rule 17: MTC at 25 fps from %s steps by two for 3 minutes on DIN, USB and RTP-MIDI',
    (source) => {
      const studio = new Studio({ 'ltc.mute': true, 'rtpmidi.listen': '0.0.0.0:5004' }, { sampleRateHz: 16_000 });
      const lan = new Lan(studio);
      const usb = new MtcListener();
      lan.run(new MidiOutput(0, (bytes, length) => usb.hear(bytes, length, studio.nowS())));
      lan.rtpMidi();
      const [listener, daw] = [2, 3].map((number) => new RtpMidiComputer(lan, host(number)));
      const peers = source === 'mtc-rtp' ? [listener, daw] : [listener];
      for (const peer of peers) peer.invite();
      studio.runFor(0.01);
      SOURCES[source](lan, daw);
      for (let minute = 0; minute < 3; minute++) {
        expect(studio.runFor(60).input ?? 'generator').toBe(source);
        listener.sync();
      }
      for (const { sequences } of [studio.mtc, usb, listener.heard]) {
        expect(sequences.length).toBeGreaterThan(2240);
        expect(breaksIn(sequences, RATES[25], 2)).toEqual([]);
      }
    },
  );

  it.each(['29.97', '29.97df'] as const)(
    'field rule 19: Art-Net at %s sends one packet at the start of each frame for 10 minutes',
    (name) => {
      const rate = RATES[name];
      const settings = {
        mode: 'generate',
        'generate.start': '00:55:00:02',
        'output.rate': name,
        'ltc.mute': true,
        'mtc.mute': true,
      };
      const studio = new Studio({ ...settings, 'generate.rollOnBoot': true }, { sampleRateHz: 8000 });
      const lan = new Lan(studio);
      const heard = listenToArtNet(lan, host(2));
      lan.artnet(host(2));
      const frame = studio.runFor(600).frame as number;
      expect(heard.length).toBeGreaterThanOrEqual(17_981);
      expect(breaksIn(heard, rate)).toEqual([]);
      const startS = (label: (typeof heard)[0]['label']) => 600 + ((labelToFrame(label, rate) - frame) * 1001) / 30_000;
      expect(heard.filter(({ atS, label }) => Math.abs(atS - startS(label)) > 1e-6)).toEqual([]);
    },
  );
});
