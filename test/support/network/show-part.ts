// Art-Net, RTP-MIDI and OSC in the seeded shows: sources that lose packets, and a listener on each output.
import { BLANK_TIMECODE, OscTimecodeOutput } from '../../../src/engine/osc/timecode-output.js';
import { labelToFrame, parseLabel } from '../../../src/engine/timecode/label.js';
import type { Show, ShowPart } from '../shows/show.js';
import type { Sent } from '../studio/sent.js';
import { ArtNetDesk, sentOfArtNet } from './artnet-gear.js';
import { BOX_HOST, host, Lan } from './lan.js';
import { RtpMidiComputer } from './rtp-midi-gear.js';

const [DESK, COMPUTER, LISTENER] = [host(2), host(3), host(4)];

const OSC_PORT = 9000;

/** Only steps count, since a stopped output repeats its frame. In reverse, a packet marks the start of the frame before. */
function stepsAt(lan: Lan, port: number, read: (bytes: Uint8Array, atS: number) => Sent) {
  const steps: Sent[] = [];
  let last: Sent | null = null;
  lan.open(LISTENER, port, ({ bytes, atS }) => {
    const sent = read(bytes, atS);
    const { motion, framesPerSecond, rate } = lan.studio.rig.engine.timeline;
    const frameOf = ({ label, base = rate.base, drop }: Sent) => labelToFrame(label, { base, drop });
    const step = last && motion === 'running' ? frameOf(sent) - frameOf(last) : 0;
    if (step === 1 && framesPerSecond > 0) steps.push(sent);
    if (last && step === -1 && framesPerSecond < 0) steps.push({ ...last, atS, reverse: true });
    last = sent;
  });
  return steps;
}

function oscSteps(lan: Lan) {
  const head = '/tc\0,s\0\0';
  const output = new OscTimecodeOutput(lan.open(BOX_HOST), lan.counter);
  const message = [...Buffer.from(`${head}${BLANK_TIMECODE}\0`)];
  lan.run(output).settleIn({ target: { address: LISTENER, port: OSC_PORT }, message });
  return stepsAt(lan, OSC_PORT, (bytes, atS) => {
    const timecode = String.fromCharCode(...bytes.subarray(head.length, message.length - 1));
    return { atS, label: parseLabel(timecode), drop: timecode.includes(';'), reverse: false, timecode };
  });
}

function join(show: Show) {
  const { random, studio } = show;
  const lan = new Lan(studio, { seed: Math.floor(1e9 * random.uniform()) });
  const setLinks = (conditions: object) => {
    for (const from of [DESK, COMPUTER]) lan.network.setLink(from, BOX_HOST, { jitterS: 0.0005, ...conditions });
  };
  studio.rig.set({ 'rtpmidi.listen': '0.0.0.0:5004' });
  lan.artnet(LISTENER);
  lan.rtpMidi();
  const [desk, computer] = [new ArtNetDesk(lan, DESK), new RtpMidiComputer(lan, COMPUTER).invite()];
  const listener = new RtpMidiComputer(lan, LISTENER).invite();
  studio.runFor(0.001);
  setLinks({});
  desk.player.resolutionFrames = 1.1;

  show.players.push(...[desk.player, computer.player].filter(() => random.chance(0.5)));
  show.outputs.push(
    { name: 'Art-Net', sent: stepsAt(lan, 6454, sentOfArtNet), step: 1, toleranceS: 100e-6 },
    { name: 'OSC', sent: oscSteps(lan), step: 1, toleranceS: 100e-6 },
    { name: 'RTP-MIDI', sent: listener.heard.sequences, step: 2, toleranceS: 100e-6 },
  );
  show.faults.badNetwork = () => {
    const conditions = {
      loss: random.pick([0, 0.02, 0.1]),
      duplication: random.pick([0, 0.1]),
      reordering: random.pick([0, 0.02]),
    };
    show.tell(`network ${JSON.stringify(conditions)}`);
    setLinks(conditions);
  };
  show.mends.push(() => setLinks({}));
}

export const NETWORK_PART: ShowPart = { join };
