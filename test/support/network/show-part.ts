// Art-Net and RTP-MIDI in the seeded shows: a source of each that loses packets, and a listener on each output.
import { labelToFrame } from '../../../src/engine/timecode/label.js';
import type { Show, ShowPart } from '../shows/show.js';
import type { Sent } from '../studio/sent.js';
import { ArtNetDesk, sentOfArtNet } from './artnet-gear.js';
import { BOX_HOST, host, Lan } from './lan.js';
import { RtpMidiComputer } from './rtp-midi-gear.js';

const [DESK, COMPUTER, LISTENER] = [host(2), host(3), host(4)];

/** Only steps count, since a stopped output repeats its frame. In reverse, a packet marks the start of the frame before. */
function artNetSteps(lan: Lan) {
  const steps: Sent[] = [];
  const frameOf = ({ label, base = 0, drop }: Sent) => labelToFrame(label, { base, drop });
  let last: Sent | null = null;
  lan.open(LISTENER, 6454, ({ bytes, atS }) => {
    const sent = sentOfArtNet(bytes, atS);
    const { motion, framesPerSecond } = lan.studio.rig.engine.timeline;
    const step = last && motion === 'running' ? frameOf(sent) - frameOf(last) : 0;
    if (step === 1 && framesPerSecond > 0) steps.push(sent);
    if (last && step === -1 && framesPerSecond < 0) steps.push({ ...last, atS, reverse: true });
    last = sent;
  });
  return steps;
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
    { name: 'Art-Net', sent: artNetSteps(lan), step: 1, toleranceS: 100e-6 },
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
