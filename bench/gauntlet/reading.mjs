// Builds a damaged take from a case, and scores `timekeeper decode` and libltc on it against the truth.
import { join } from 'node:path';
import { gain } from './damage.mjs';
import { folder, jsonLines, libltc, mean, options, rms, seedFor, timekeeper } from './harness.mjs';
import { countOf, framesPerDay, play, RATES, random, writeWav } from './signal.mjs';

/** Timecode that jumps, with new user bits, every 2 to 4 s of tape, so that counting on is not reading. */
function editedTape(length, rate, rng, { from, busyUserBits }) {
  const tape = [];
  while (tape.length < length) {
    const first = from ? countOf(from, rate) : rng.below(framesPerDay(rate));
    const userBits = rng.below(2 ** 32);
    const run = from ? length : 2 * rate.base + rng.below(2 * rate.base);
    for (let i = 0; i < run; i++)
      tape.push({ count: first + i, userBits: busyUserBits ? rng.below(2 ** 32) : userBits });
  }
  return tape;
}

export function makeTake(spec, rng) {
  const { rate: rateName = '25', seconds = 20, speed = 1, travel = (t) => speed * t, damage = [] } = spec;
  const rate = RATES[rateName];
  const path = Array.from({ length: seconds * 100 + 2 }, (_, i) => travel(i / 100) * rate.fps);
  const lead = 1.5 + rng.uniform() - Math.min(...path);
  const tape = editedTape(Math.ceil(lead + Math.max(...path)) + 3, rate, rng, spec);
  const clock = 1 + 100e-6 * (rng.uniform() - 0.5);
  const position = (t) => lead + travel(t * clock) * rate.fps;
  const take = { ...play({ ...spec, tape, rate, position, seconds }), level: 1, rate };
  take.frames[0].optional = take.frames.at(-1).optional = true;
  for (const step of [gain(-18), ...damage]) step(take, rng, folder);
  return take;
}

/** The part-frames just before the first whole frame and just after the last count neither way. */
function isCutByAnEnd({ start }, frames) {
  const [first, last] = [frames[0], frames.at(-1)];
  if (!first) return false;
  return (
    (start < first.start - 24 && start > first.start - 1.25 * (first.end - first.start)) ||
    Math.abs(start - last.end) <= 24
  );
}

function score(reported, { frames, sampleRate }) {
  const found = new Map();
  let wrong = 0;
  for (const frame of reported) {
    const truth = frames.find((f) => Math.abs(f.start - frame.start) < (f.end - f.start) / 4);
    const same = truth && ['timecode', 'userBits', 'reverse'].every((key) => truth[key] === frame[key]);
    if (same && !found.has(truth)) found.set(truth, ((frame.start - truth.start) / sampleRate) * 1e6);
    else if (same || !isCutByAnEnd(frame, frames)) wrong++;
  }
  const wanted = frames.filter((frame) => !frame.optional);
  const errors = wanted.filter((frame) => found.has(frame)).map((frame) => found.get(frame));
  const bias = mean(errors);
  return {
    read: wanted.length ? (100 * errors.length) / wanted.length : 100,
    wrong,
    error: rms(errors),
    jitter: rms(errors.map((e) => e - bias)),
  };
}

const show = ({ read, wrong, error }) =>
  `${read.toFixed(1).padStart(5)} % read ${String(wrong).padStart(3)} wrong ${(Number.isNaN(error) ? '-' : error.toFixed(2)).padStart(8)} us`;

/** A case holds if it reads at least `read` % (and as much as libltc), nothing wrong, within `microseconds` RMS. */
export function judgeReading(name, spec) {
  const take = makeTake(spec, random(seedFor(name)));
  const peer = score(libltc(take, take.rate.fps), take);
  if (options['peer-only']) return { ok: true, text: `libltc ${show(peer)}` };
  const file = join(folder, `${name}.wav`);
  writeWav(file, take.samples, take.sampleRate);
  const ours = score(jsonLines(timekeeper(['decode', file, '--json'], take.frames.length ? [0] : [1])), take);
  const { read = 99, microseconds } = spec;
  const ok =
    ours.read >= Math.max(read, peer.read - 0.5) && !ours.wrong && (!microseconds || ours.error <= microseconds);
  return {
    ok,
    ours,
    peer,
    text: `ours ${show(ours)} | libltc ${show(peer)} | target ${read} %${microseconds ? `, ${microseconds} us` : ''}`,
  };
}
