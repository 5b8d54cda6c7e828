// What must hold of any show, worked out from the players' truth and not from the engine.

import type { Settings } from '../../../src/engine/settings/schema.js';
import { parseDurationS } from '../../../src/engine/settings/timecodes.js';
import { WIRE_RATE_NAMES } from '../../../src/engine/sync/rates.js';
import { isValidLabel, labelToFrame, shortestDistance, wrapFrame } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../../../src/engine/timecode/rate.js';
import { frameOf, type Player } from '../studio/player.js';
import { between, breaksIn, type Sent } from '../studio/sent.js';
import type { Show } from './show.js';

/** For noticing a change and finishing the frame, through the longest overrun. */
const REACTION_S = 0.6;
const SETTLED_S = 1.5;
const WIRE_RATES = WIRE_RATE_NAMES.map((name) => RATES[name]);

function offsetFrames({ offset }: Settings, rate: Rate) {
  return offset.startsWith('-') ? -frameOf(offset.slice(1), rate) : frameOf(offset, rate);
}

/** How many frames `sent` is from what the box should make of a source position, or Infinity if it counts otherwise. */
function framesOff(sent: Sent, position: number, sourceRate: Rate, settings: Settings) {
  const rate = settings['output.rate'] === 'source' ? sourceRate : RATES[settings['output.rate']];
  if (sent.drop !== rate.drop || (sent.base ?? rate.base) !== rate.base || !isValidLabel(sent.label, rate))
    return Infinity;
  const elapsed = wrapFrame(position + offsetFrames(settings, sourceRate), sourceRate) / framesPerSecond(sourceRate);
  return Math.abs(shortestDistance(elapsed * framesPerSecond(rate) - labelToFrame(sent.label, rate), rate));
}

function justifies(show: Show, player: Player, index: number, sent: Sent) {
  const [stretch, next] = [player.history[index], player.history.at(index + 1)];
  const { atS } = sent;
  const frameEndS = atS + 1 / stretch.rate.base;
  if (stretch.fromS > frameEndS) return false;
  const since = show.settingsHistory.filter(({ fromS, toS }) => fromS <= atS && toS >= stretch.toS);
  const jammedUntilS = Math.max(stretch.toS, ...since.map(({ settings, toS }) => (settings.mode === 'jam' ? toS : 0)));
  const freewheelS = parseDurationS(show.studio.rig.settings.freewheel, stretch.rate);
  if (atS > jammedUntilS + freewheelS + REACTION_S) return false;

  const position = stretch.frame + (atS - stretch.fromS) * stretch.framesPerSecond;
  // A speed measured on a few noisy frames is a little off, and that adds up while the box runs on alone.
  const aloneS = Math.max(0, atS - stretch.toS);
  // After a sudden change of pace, the count is between the old pace and the new until the box has measured it.
  const paceChange = next?.fromS === stretch.toS ? Math.abs(next.framesPerSecond - stretch.framesPerSecond) : 0;
  // If the new pace is cut short, the box runs on at it without ever learning what else changed.
  const isCutShort =
    next !== undefined && next.toS - stretch.toS < 0.25 && player.history.at(index + 2)?.fromS !== next.toS;
  const deafS = show.deafSpells
    .filter(({ fromS, lengthS }) => fromS < atS && fromS + lengthS > stretch.toS)
    .reduce((sumS, { lengthS }) => sumS + lengthS, 0);
  // Jam takes a short spell off speed for a deck that is winding down, and runs on at play speed.
  const windsDown = jammedUntilS > stretch.toS && stretch.toS - stretch.fromS < 1.5;
  const backToPlay = windsDown ? Math.abs(Math.abs(stretch.speed) - 1) * stretch.rate.base * aloneS : 0;
  const toleranceFrames =
    player.resolutionFrames +
    backToPlay +
    0.05 * aloneS * Math.abs(stretch.speed) +
    paceChange * (isCutShort ? aloneS : Math.min(aloneS, 0.2 + deafS));
  // Off speed, 29.97 cannot be told from 30.
  const wasOffSpeed = show.players.some(({ history }) =>
    history.some((s) => (s.fromS < atS && Math.abs(s.speed) % 1 !== 0) || s.speed === 2),
  );
  // Only LTC is timed closely enough to tell 30df, or a jump from 29.97 to 30, before it is followed.
  const before = player.history.findLast(({ rate, fromS }) => rate !== stretch.rate && fromS < stretch.fromS);
  const followsSibling = before?.rate.base === stretch.rate.base && atS - before.toS < 3;
  const passesForSibling =
    (stretch.rate.name === '30df' || followsSibling) && player !== show.studio.a && player !== show.studio.b;
  const alike = WIRE_RATES.filter(({ base, drop }) => base === stretch.rate.base && drop === stretch.rate.drop);
  return show.settingsHistory.some(
    ({ fromS, toS, settings }) =>
      fromS <= atS + 0.05 &&
      atS <= toS + REACTION_S &&
      (wasOffSpeed || passesForSibling ? alike : [stretch.rate]).some(
        (rate) => framesOff(sent, position, rate, settings) < toleranceFrames,
      ),
  );
}

export function unjustified(show: Show, outputs = show.outputs) {
  const isJustified = (sent: Sent) =>
    [...show.players, ...show.ownSources].some((player) =>
      player.history.findLast(({ speed }, index) => speed !== 0 && justifies(show, player, index, sent)),
    );
  return outputs.flatMap(({ name, sent }) =>
    sent
      .filter((frame) => !isJustified(frame))
      .map(({ atS, timecode }) => `${name} sent ${timecode} at ${atS.toFixed(3)}, which no source justified`),
  );
}

/** Wherever LTC runs unbroken for a while on both sides, each other output must name its frames, in its phase. */
function disagreements(show: Show) {
  const { ltc } = show.studio;
  const isUnbroken = (i: number) => {
    const around = ltc.slice(Math.max(0, i - 4), i + 5);
    const lengthS = (around[around.length - 1].atS - around[0].atS) / 8;
    const even = around.every(({ atS }, k) => Math.abs(atS - around[0].atS - k * lengthS) < 20e-6);
    return (
      around.length === 9 &&
      even &&
      WIRE_RATES.some((rate) => breaksIn(around, rate, ltc[i].reverse ? -1 : 1).length === 0)
    );
  };
  return show.outputs.slice(1).flatMap(({ name, sent, toleranceS }) =>
    sent.flatMap(({ atS, timecode }) => {
      const i = ltc.findIndex((frame) => Math.abs(frame.atS - atS) < 0.005);
      const agrees =
        i < 0 || !isUnbroken(i) || (ltc[i].timecode === timecode && Math.abs(ltc[i].atS - atS) < toleranceS);
      return agrees
        ? []
        : [`${name} sent ${timecode} at ${atS.toFixed(5)}, and LTC ${ltc[i].timecode} at ${ltc[i].atS.toFixed(5)}`];
    }),
  );
}

function failuresToRecover(show: Show) {
  const { a, rig } = show.studio;
  const { settings } = rig;
  const rate = settings['output.rate'] === 'source' ? a.rate : RATES[settings['output.rate']];
  const { state } = rig.status();
  const faults = show.outputs.flatMap(({ name, sent, step }) => {
    const last = between(sent, show.endS - SETTLED_S);
    const whole = last.length >= ((SETTLED_S - 0.2) * rate.base) / step && breaksIn(last, rate, step).length === 0;
    const inPhase = last.every((frame) => framesOff(frame, a.positionAt(frame.atS), a.rate, settings) < 0.05);
    return whole && inPhase ? [] : [`${name} did not recover: ${whole ? 'out of phase' : 'frames are missing'}`];
  });
  return state === 'locked' ? faults : [`the box ended ${state}`, ...faults];
}

/** Everything that went wrong; nothing for a good show. */
export function verdictOn(show: Show) {
  return [
    ...unjustified(show),
    ...disagreements(show),
    ...failuresToRecover(show),
    ...show.checks.flatMap((check) => check()),
  ];
}
