// A USB MIDI interface in a seeded show: a source and a listener, on a port that gets pulled out and put back.
import type { SimulatedMidi } from '../../../src/drivers/midi/simulated-midi.js';
import { MidiInput } from '../../../src/engine/midi/midi-input.js';
import { MidiOutput } from '../../../src/engine/midi/midi-output.js';
import { MtcListener } from '../studio/mtc-listener.js';
import { Player } from '../studio/player.js';
import { MtcWire } from '../studio/wires.js';
import type { Show, ShowPart } from './show.js';

/** The bus is polled this often, so that is when messages arrive. */
const POLL_S = 0.001;

function join(show: Show) {
  const { random, studio } = show;
  const { rig, nowS } = studio;
  const player = new Player(nowS);
  const heard = new MtcListener();
  heard.maxGapS = 0.09;
  const open = () => ({
    input: new MidiInput('mtc-usb', (observation) => rig.engine.observe(observation)),
    output: new MidiOutput(0, (bytes, length) => heard.hear(bytes, length, nowS())),
  });
  let port: ReturnType<typeof open> | null = open();

  const receive = (bytes: number[]) =>
    port?.input.write({
      bytes: Uint8Array.from(bytes),
      length: bytes.length,
      atS: POLL_S * Math.ceil(nowS() / POLL_S),
    });
  rig.tasks.push(new MtcWire(player, { receive } as never as SimulatedMidi, nowS), {
    get dueS() {
      return port?.output.dueS ?? Infinity;
    },
    service: (moment) => port?.output.service(moment),
  });
  if (random.chance(0.3)) show.players.push(player);
  show.outputs.push({ name: 'USB MTC', sent: heard.sequences, step: 2, toleranceS: 100e-6 });
  show.faults.lostUsb = () => {
    const { plugged } = player;
    show.tell('USB pulled out');
    port = null;
    player.change({ plugged: false });
    studio.runFor(random.pick([0.1, 1]));
    show.tell('USB put back');
    port = open();
    player.change({ plugged });
  };
}

export const USB_PART: ShowPart = { join };
