// Spells in a seeded show for which the box leaves its inputs, and runs on its generator or on the time of day.
import { generatorRateOf } from '../../../src/engine/settings/timecodes.js';
import { ClockSource } from '../../../src/engine/sync/clock-source.js';
import { framesPerSecond } from '../../../src/engine/timecode/rate.js';
import { frameOf, Player } from '../studio/player.js';
import type { Show, ShowPart } from './show.js';

const CLOCK_READ_EVERY_S = 0.2;
/** A command waits for the outputs' buffer, and then for the end of a frame. */
const GENERATOR_LAG_FRAMES = 2.5;

const someHour = ({ random }: Show) => 1 + Math.floor(20 * random.uniform());
const labelOf = (hour: number) => `${String(hour).padStart(2, '0')}:00:00:00`;

/** Some time passes, in which the box's own hardware may fail. */
function runSpell(show: Show) {
  const { random, studio, faults } = show;
  studio.runFor(random.between(0.1, 0.5));
  if (!random.chance(0.5)) return;
  faults[random.pick(['overrun', 'lostCard', 'crash'])]();
  studio.runFor(random.between(0.4, 0.6));
}

function generate(show: Show, player: Player) {
  const { rig } = show.studio;
  const { mode } = rig.settings;
  const rate = generatorRateOf(rig.settings).name;
  const [start, next] = [labelOf(someHour(show)), labelOf(someHour(show))];
  // A command is lost if it comes while the audio thread is down.
  show.studio.runFor(0.35);
  show.set({ mode: 'generate', 'generate.start': start });
  player.play({ rate, at: start, plugged: true });
  runSpell(show);
  show.tell(`locate ${next}`);
  rig.command({ command: 'locate', timecode: next });
  player.play({ at: next });
  runSpell(show);
  show.set({ mode });
  player.change({ plugged: false });
}

function followClock(show: Show, player: Player) {
  const { rig, nowS } = show.studio;
  const rate = generatorRateOf(rig.settings);
  const [hour, fromS] = [someHour(show), nowS()];
  const clock = new ClockSource((observation) => rig.engine.observe(observation));
  const reader = {
    dueS: fromS,
    service() {
      if (nowS() < reader.dueS) return;
      clock.read({ atS: nowS(), unixMs: 1000 * (3600 * hour + nowS() - fromS), zoneMinutes: 0 });
      reader.dueS += CLOCK_READ_EVERY_S;
    },
  };
  show.set({ source: 'clock', 'clock.rejam': labelOf(0) });
  clock.configure(rig.settings);
  rig.tasks.push(reader);
  const at = rate.name === '29.97df' ? 3600 * hour * framesPerSecond(rate) : frameOf(labelOf(hour), rate);
  player.play({ rate: rate.name, at, plugged: true });
  runSpell(show);
  reader.dueS = Infinity;
  show.set({ source: 'auto' });
  player.change({ plugged: false });
}

function join(show: Show) {
  const [generator, clock] = [new Player(show.studio.nowS), new Player(show.studio.nowS)];
  generator.resolutionFrames = GENERATOR_LAG_FRAMES;
  show.ownSources.push(generator, clock);
  show.faults.ownTime = () => (show.random.chance(0.5) ? generate(show, generator) : followClock(show, clock));
}

export const OWN_TIME_PART: ShowPart = { join };
