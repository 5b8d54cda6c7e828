// Builds a show from a case, runs it through `timekeeper replay`, and measures both outputs against the truth.
// libltc reads the LTC output; its phase comes from the zero crossing that opens each frame.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gain } from './damage.mjs';
import { folder, jsonLines, libltc, rms, seedFor, timekeeper, worst } from './harness.mjs';
import { countOf, fields, framesPerDay, play, RATES, random, readWav, writeWav } from './signal.mjs';

/** Quarter-frames for a source at `at(seconds)` frames: piece 0 opens the frame that its sequence spells. */
export function quarterFrames(at, rate, seconds, lateness = () => 0) {
  const messages = [];
  for (let t = 0, step = 1e-3; t < seconds; t += step) {
    const [from, to] = [4 * at(t), 4 * at(t + step)];
    if (Math.abs(Math.floor(to) - Math.floor(from)) !== 1) continue;
    const quarter = Math.floor(Math.max(from, to));
    const piece = ((quarter % 8) + 8) % 8;
    const [h, m, s, f] = fields((quarter - piece) / 4, rate);
    const nibble = ([f, s, m, h | (rate.mtcCode << 5)][piece >> 1] >> (4 * (piece & 1))) & 15;
    messages.push({
      t: t + (step * (quarter - from)) / (to - from) + lateness(),
      bytes: [0xf1, (piece << 4) | nibble],
    });
  }
  return messages;
}

/** Each whole run of eight quarter-frames, either way, as its frame count, rate code and the times of pieces 0 to 7. */
export function sequences(messages, rate) {
  const pieces = messages.filter(({ bytes }) => bytes[0] === 0xf1);
  return pieces.flatMap((_, i) => {
    const run = pieces.slice(i, i + 8);
    if (run[0].bytes[1] >> 4 === 7) run.reverse();
    if (run.length < 8 || run.some(({ bytes }, k) => bytes[1] >> 4 !== k)) return [];
    const [f, s, m, h] = [0, 2, 4, 6].map((k) => (run[k].bytes[1] & 15) | ((run[k + 1].bytes[1] & 15) << 4));
    return [{ count: countOf([h & 31, m, s, f].join(':'), rate), code: h >> 5, times: run.map(({ t }) => t) }];
  });
}

export function makeShow(spec, rng) {
  const { rate: rateName = '25', from = '10:00:00:00', seconds = 12, travel = (t) => t, cuts = [], damage = [] } = spec;
  const rate = RATES[rateName];
  const outRate = RATES[spec.set?.['output.rate'] ?? rateName];
  const clock = 1 + 1e-6 * (20 + 40 * rng.uniform()) * (rng.below(2) ? 1 : -1);
  const lead = 2 + rng.uniform() + Math.max(0, -travel(seconds)) * rate.fps * 1.001;
  const position = (t) => lead + travel(t * clock) * rate.fps;
  const counts = [];
  for (let i = 0, next = countOf(from, rate); i < Math.max(lead, position(seconds)) + 3; i++) {
    const cut = cuts.find(([t]) => Math.ceil(position(t)) === i);
    if (cut) next = countOf(cut[1], rate);
    counts.push(next++);
  }
  const source = (t) => counts[Math.floor(position(t))] + (position(t) % 1);
  const tape = counts.map((count) => ({ count, userBits: 0x20261224 }));
  for (const t of spec.strayFrames ?? []) tape[Math.ceil(position(t))].count = rng.below(framesPerDay(rate));
  const take = { ...play({ tape, rate, position, seconds }), level: 1 };
  for (const step of [gain(-18), ...damage]) step(take, rng, folder);
  const backupTape = tape.map((frame) => ({ ...frame, count: frame.count + (spec.backup?.framesAhead ?? 0) }));
  const backup = spec.backup && { ...play({ tape: backupTape, rate, position, seconds }), level: 1 };
  for (const step of backup ? [gain(-12), ...(spec.backup.damage ?? [])] : []) step(backup, rng, folder);
  const midi =
    spec.midiJitter &&
    quarterFrames(source, rate, seconds, () => spec.midiJitter * (2 * rng.uniform() - 1)).filter(({ t }) => t >= 0);
  const expected = (t) => (source(t) * outRate.fps) / rate.fps + (spec.offsetFrames ?? 0);
  return { take, backup, midi, expected, rate: outRate, seconds };
}

function crossingNear(samples, guess) {
  const value = (x) => {
    let sum = 0;
    for (let k = Math.floor(x) - 15; k <= Math.floor(x) + 16; k++) {
      const d = Math.PI * (x - k);
      sum += (samples[k] ?? 0) * (d ? Math.sin(d) / d : 1) * Math.cos(d / 32) ** 2;
    }
    return sum;
  };
  // In reverse, libltc's start for a perfect frame can be just over 5 samples after its edge.
  let low =
    [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6]
      .map((d) => guess + d)
      .find((n) => samples[n] > 0 !== samples[n + 1] > 0) ?? guess;
  const above = samples[low] > 0;
  for (let step = 0.5; step > 1e-4; step /= 2) if (value(low + step) > 0 === above) low += step;
  return low;
}

export function judgeOutputs(spec, { expected, rate, seconds }, ltc, midi) {
  const { exact = [[2, seconds - 0.2]], microseconds = 10, lockFrames = 6, free = [], silentAfter, fullFrameIn } = spec;
  const day = framesPerDay(rate);
  const lateBy = (count, t) => (((((expected(t) - count + day / 2) % day) + day) % day) - day / 2) * (1e6 / rate.fps);
  const within = (spans, t) => spans.some(([from, to]) => t >= from && t <= to);
  const frames = libltc(ltc, rate.fps)
    .map((frame) => {
      const t = crossingNear(ltc.samples, frame.start) / ltc.sampleRate;
      return { ...frame, t, error: lateBy(countOf(frame.timecode, rate) + (frame.reverse ? 1 : 0), t) };
    })
    .filter(({ t }) => t >= 0 && t < seconds - 0.1);
  const runs = sequences(midi, rate).filter(({ times }) => times[7] < seconds);
  const ltcErrors = frames.filter(({ t }) => within(exact, t)).map(({ error }) => error);
  const exactRuns = runs.filter(({ times }) => within(exact, times[0]));
  const mtcErrors = exactRuns.flatMap(({ count, times }) => times.map((t, k) => lateBy(count + k / 4, t)));
  const span = exact.reduce((sum, [from, to]) => sum + Math.abs(expected(to) - expected(from)), 0);
  const lock = (frames[0]?.t ?? Infinity) * RATES[spec.rate ?? '25'].fps;
  const settling = frames.filter(({ t }) => t <= exact[0][0] + 0.1);
  const steady = settling.every(({ t }, i) => !i || t - settling[i - 1].t < 1.5 / rate.fps);
  const last = Math.max(frames.at(-1)?.t, runs.at(-1)?.times[7]);
  const isFullFrame = ({ t, bytes }) => {
    if (!within([fullFrameIn], t) || bytes.length !== 10 || bytes[0] !== 0xf0 || bytes[3] !== 1 || bytes[4] !== 1)
      return false;
    const count = countOf([bytes[5] & 31, ...bytes.slice(6, 9)].join(':'), rate);
    return (
      bytes[5] >> 5 === rate.mtcCode && Math.abs(lateBy(count, silentAfter ? Math.min(t, last) : t)) <= 3e6 / rate.fps
    );
  };
  const faults = Object.entries({
    'slow lock': !(lock <= lockFrames),
    'LTC breaks after lock': !steady,
    'LTC off phase': !(worst(ltcErrors) <= microseconds),
    'LTC frames missing': ltcErrors.length < Math.floor(span) - exact.length + 1,
    'LTC wrong frame': frames.some(({ t, error }) => !within(free, t) && Math.abs(error) > 0.5e6 / rate.fps),
    'LTC drop flag': frames.some(({ t, timecode }) => within(exact, t) && timecode.includes(';') !== rate.drop),
    'user bits lost': !spec.midiJitter && frames.some(({ t, userBits }) => within(exact, t) && userBits !== '20261224'),
    'MTC off phase': !(worst(mtcErrors) <= microseconds + 40),
    'MTC sequences missing': exactRuns.length < Math.floor(span / 2) - exact.length,
    'MTC wrong frame': runs.some(
      ({ count, times }) => !within(free, times[0]) && Math.abs(lateBy(count, times[0])) > 0.5e6 / rate.fps,
    ),
    'MTC rate code': exactRuns.some(({ code }) => code !== rate.mtcCode),
    'MTC odd frame': rate.base !== 25 && exactRuns.some(({ count }) => count % 2),
    'no true full-frame message': fullFrameIn && !midi.some(isFullFrame),
    'ran on': silentAfter && last > silentAfter,
  })
    .filter(([, bad]) => bad)
    .map(([fault]) => fault);
  const figure = (errors) => `${rms(errors).toFixed(1)} rms ${worst(errors).toFixed(1)} worst`;
  const text = `lock ${lock.toFixed(1)} frames | LTC us ${figure(ltcErrors)} | MTC us ${figure(mtcErrors)} | target ${microseconds} us`;
  return { ok: !faults.length, text: [text, ...faults].join(' | ') };
}

function replay(name, spec, { take, backup, midi, seconds }) {
  const [input, ltcOut, midiOut] = [midi ? 'in.jsonl' : 'in.wav', 'out.wav', 'out.jsonl'].map((end) =>
    join(folder, `${name}.${end}`),
  );
  if (midi) writeFileSync(input, midi.map((message) => `${JSON.stringify(message)}\n`).join(''));
  else if (backup)
    writeWav(
      input,
      Float32Array.from({ length: 2 * take.samples.length }, (_, n) => (n % 2 ? backup : take).samples[n >> 1]),
      take.sampleRate,
      2,
    );
  else writeWav(input, take.samples, take.sampleRate);
  const settings = Object.entries({ mode: 'chase', freewheel: '2s', ...spec.set }).flatMap(([key, value]) => [
    '--set',
    `${key}=${value}`,
  ]);
  timekeeper([
    'replay',
    midi ? '--midi-in' : '--ltc-in',
    input,
    '--duration',
    `${seconds}s`,
    '--ltc-out',
    ltcOut,
    '--midi-out',
    midiOut,
    ...settings,
  ]);
  return { ltc: readWav(ltcOut), midi: jsonLines(readFileSync(midiOut, 'utf8')) };
}

export function judgeChase(name, spec) {
  const show = makeShow(spec, random(seedFor(name)));
  const { ltc, midi } = replay(name, spec, show);
  const row = judgeOutputs(spec, show, ltc, midi);
  if (!spec.blindAfter) return row;
  // A box cannot see ahead, and its buffers take time: what comes in at t cannot change what goes out by t + 5 ms.
  show.take.samples.fill(0, spec.blindAfter * ltc.sampleRate);
  const blind = replay(`${name}-cut`, spec, show).ltc.samples;
  const causal = ltc.samples.subarray(0, (spec.blindAfter + 0.005) * ltc.sampleRate).every((x, n) => x === blind[n]);
  return causal ? row : { ok: false, text: `${row.text} | output depends on later input` };
}
