// The link in a seeded show: a host that the box may follow, and a client that follows the box.
import { SimulatedNetwork } from '../../../src/drivers/network/simulated-network.js';
import type { Observation } from '../../../src/engine/sync/observation.js';
import { emptyTimeline } from '../../../src/engine/sync/timeline.js';
import { TUNING } from '../../../src/engine/sync/tuning.js';
import { formatLabel, frameToLabel, wrapFrame } from '../../../src/engine/timecode/label.js';
import { LinkPort, type Wiring } from '../link/virtual-link.js';
import { Player } from '../studio/player.js';
import type { Sent } from '../studio/sent.js';
import type { Show, ShowPart } from './show.js';

const NO_ENGINE = { observe() {}, writeSnapshot() {} };

/** The engine is replaced when its thread restarts. */
const engineOf = ({ studio: { rig } }: Show) => ({
  observe: (observation: Observation) => rig.engine.observe(observation),
  writeSnapshot: (slots: Float64Array) => rig.engine.writeSnapshot(slots),
});

function addSource(show: Show, wiring: Wiring) {
  const { rig, nowS } = show.studio;
  const player = new Player(nowS);
  const timeline = emptyTimeline();
  const host = new LinkPort(wiring, 1, 'host', NO_ENGINE);
  player.onChange = () => {
    const { rate, framesPerSecond, speed } = player;
    const position = player.positionAt(nowS());
    const place = speed ? { motion: 'running', frame: position } : { motion: 'parked', frame: Math.floor(position) };
    Object.assign(timeline, place, { rate, framesPerSecond, atS: nowS(), sinceS: nowS(), epoch: timeline.epoch + 1 });
    if (!player.plugged) timeline.motion = 'absent';
  };
  show.players.push(player);
  rig.tasks.push(new LinkPort(wiring, 2, 'client', engineOf(show), { hosts: [host.address] }), {
    get dueS() {
      return host.dueS;
    },
    service: (moment) => host.service({ timeline, nowS: moment.nowS }),
  });
}

function addOutput(show: Show, wiring: Wiring) {
  const { rig } = show.studio;
  const sent: Sent[] = [];
  let last: Observation | undefined;
  /** Notes each frame that began between one observation and the next. */
  function observe(next: Observation) {
    if (last?.kind === 'running') {
      const { frame, framesPerSecond, rate } = last;
      const way = Math.sign(framesPerSecond);
      const resumed = sent.at(-1)?.atS ?? 0;
      for (let whole = way * Math.floor(way * frame - 0.1) + way; ; whole += way) {
        const atS = last.atS + (whole - frame) / framesPerSecond;
        if (atS > Math.min(next.atS, last.atS + TUNING.link.silenceS)) break;
        // Two observations differ by a hair, so a frame on the border between them is in both.
        if (atS - resumed < 0.2 / Math.abs(framesPerSecond) || atS < last.atS - 0.001) continue;
        const label = frameToLabel(wrapFrame(whole, rate), rate);
        sent.push({ atS, label, drop: rate.drop, reverse: way < 0, timecode: formatLabel(label, rate.drop) });
      }
    }
    last = { ...next };
  }
  const host = new LinkPort(wiring, 3, 'host', engineOf(show));
  rig.tasks.push(host, new LinkPort(wiring, 4, 'client', { ...NO_ENGINE, observe }, { hosts: [host.address] }));
  show.outputs.push({ name: 'Link', sent, step: 1, toleranceS: 0.001 });
}

export function linkPart(): ShowPart {
  return {
    join(show) {
      const { random, studio } = show;
      const network = new SimulatedNetwork(studio.rig.clock, { delayS: 100e-6, jitterS: 100e-6, duplication: 0.01 });
      const wiring = { network, random, nowS: studio.nowS };
      if (random.chance(0.4)) addSource(show, wiring);
      if (random.chance(0.4)) addOutput(show, wiring);
      studio.rig.tasks.push({
        get dueS() {
          return network.nextArrivalS;
        },
        service() {},
      });
      show.faults.linkLoss = () => {
        network.conditions.loss = random.pick([0, 0.05]);
        show.tell(`link loss ${network.conditions.loss}`);
      };
      show.mends.push(() => {
        network.conditions.loss = 0;
      });
    },
  };
}
