// Solved tempos, as typed arrays that can be posted to another thread. Look-ups allocate nothing.
import { InputError } from '../errors.js';
import { sectionAt } from './search.js';
import { type Placed, placedBy, type TempoSection } from './sections.js';

/** One entry for each active section, in time order. */
export interface TempoCurve {
  readonly seconds: Float64Array;
  readonly quarters: Float64Array;
  readonly quartersPerSecond: Float64Array;
  /** The tempo grows by e^(growth * seconds); 0 for a constant one. */
  readonly growth: Float64Array;
  /** The section's index in the list that was solved. */
  readonly source: Uint32Array;
}

const SAME_PLACE = 1e-9;

// expm1 and log1p keep a ramp between nearly equal tempos accurate.
function quartersIn(seconds: number, speed: number, growth: number): number {
  return growth === 0 ? speed * seconds : (speed * Math.expm1(growth * seconds)) / growth;
}

/** Run backwards, a rising ramp slows for ever, and never reaches what lies before its limit: that is -Infinity. */
function secondsFor(quarters: number, speed: number, growth: number): number {
  return growth === 0 ? quarters / speed : Math.log1p(Math.max(-1, (growth * quarters) / speed)) / growth;
}

export function quartersAt(curve: TempoCurve, seconds: number): number {
  const i = sectionAt(curve.seconds, seconds);
  return curve.quarters[i] + quartersIn(seconds - curve.seconds[i], curve.quartersPerSecond[i], curve.growth[i]);
}

export function secondsAt(curve: TempoCurve, quarters: number): number {
  const i = sectionAt(curve.quarters, quarters);
  return curve.seconds[i] + secondsFor(quarters - curve.quarters[i], curve.quartersPerSecond[i], curve.growth[i]);
}

export function quartersPerSecondAt(curve: TempoCurve, seconds: number): number {
  const i = sectionAt(curve.seconds, seconds);
  return curve.quartersPerSecond[i] * Math.exp(curve.growth[i] * (seconds - curve.seconds[i]));
}

function speedOf({ bpm, noteType = 4 }: TempoSection): number {
  return (bpm / 60) * (4 / noteType);
}

/** Where a section starts, and the growth of the one before it that leads there. */
interface Point {
  readonly index: number;
  readonly seconds: number;
  readonly quarters: number;
  readonly growthBefore: number;
}

function reachTime(tempos: readonly TempoSection[], from: Point, { index, at }: Placed): Point {
  const speed = speedOf(tempos[from.index]);
  const length = at - from.seconds;
  const ramps = tempos[from.index].ramp && length > SAME_PLACE;
  const growthBefore = ramps ? Math.log(speedOf(tempos[index]) / speed) / length : 0;
  return { index, seconds: at, quarters: from.quarters + quartersIn(length, speed, growthBefore), growthBefore };
}

function reachQuarters(tempos: readonly TempoSection[], from: Point, { index, at }: Placed): Point {
  const speed = speedOf(tempos[from.index]);
  const length = at - from.quarters;
  const ramps = tempos[from.index].ramp && length > SAME_PLACE;
  const growthBefore = ramps ? (speedOf(tempos[index]) - speed) / length : 0;
  return { index, seconds: from.seconds + secondsFor(length, speed, growthBefore), quarters: at, growthBefore };
}

/** Which of an audio-locked and a music-locked section comes first, without passing the other's lock. */
function earlier(audio: Point, music: Point): Point {
  const audioFits = audio.quarters <= music.quarters + SAME_PLACE;
  const musicFits = music.seconds <= audio.seconds + SAME_PLACE;
  if (audioFits && musicFits) return audio.index < music.index ? audio : music;
  if (audioFits || musicFits) return audioFits ? audio : music;
  throw new InputError(
    `tempos ${audio.index + 1} and ${music.index + 1} cannot both keep their places after the ramp before them`,
  );
}

/** Finds the musical place of each audio-locked section and the time of each music-locked one. */
export function solveTempos(tempos: readonly TempoSection[], startSeconds: number): TempoCurve {
  const audio = placedBy(tempos, ({ seconds }) => seconds).filter(({ at }) => at >= startSeconds);
  const music = placedBy(tempos, ({ quarters }) => quarters);
  const count = 1 + audio.length + music.length;
  const column = (): Float64Array => new Float64Array(count);
  const [seconds, quarters, quartersPerSecond, growth] = [column(), column(), column(), column()];
  const source = new Uint32Array(count);
  let point: Point = { index: 0, seconds: startSeconds, quarters: 0, growthBefore: 0 };
  for (let i = 0, audioUsed = 0; i < count; i++) {
    seconds[i] = point.seconds;
    quarters[i] = point.quarters;
    quartersPerSecond[i] = speedOf(tempos[point.index]);
    source[i] = point.index;
    const byTime = audioUsed < audio.length ? reachTime(tempos, point, audio[audioUsed]) : undefined;
    const byMusic = i - audioUsed < music.length ? reachQuarters(tempos, point, music[i - audioUsed]) : undefined;
    const next = byTime && byMusic ? earlier(byTime, byMusic) : (byTime ?? byMusic);
    if (!next) break;
    if (next === byTime) audioUsed++;
    growth[i] = next.growthBefore;
    point = next;
  }
  return { seconds, quarters, quartersPerSecond, growth, source };
}
