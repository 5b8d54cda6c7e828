#!/usr/bin/env node
// Times `timekeeper decode` beside libltc, as whole processes on the same file, and watches its memory as the file grows.
import { execFileSync } from 'node:child_process';
import { openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compile, folder, options, report } from './harness.mjs';
import { play, RATES, writeWav } from './signal.mjs';

const CASES = { '6-minutes': { minutes: 6 }, '1-hour': { minutes: 60, timesLibltc: 2 } };

/** The best of two runs under GNU time, with the number of lines printed. */
function measure(command, input) {
  const [figures, printed] = [join(folder, 'figures'), join(folder, 'printed')];
  const runs = [1, 2].map(() => {
    const stdio = [input ? openSync(input, 'r') : 'ignore', openSync(printed, 'w'), 'ignore'];
    execFileSync('/usr/bin/time', ['-f', '%e %M', '-o', figures, ...command], { stdio });
    const [seconds, kiB] = readFileSync(figures, 'utf8').split(' ').map(Number);
    return { seconds, miB: kiB / 1024, frames: readFileSync(printed, 'utf8').split('\n').length - 1 };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

await report(CASES, (_, { minutes, timesLibltc }) => {
  const [minute, wav, raw] = ['minute.wav', 'long.wav', 'long.f32'].map((name) => join(folder, name));
  const tape = Array.from({ length: 1502 }, (_, count) => ({ count, userBits: 0 }));
  writeWav(
    minute,
    play({ tape, rate: RATES[25], position: (t) => 1 + 25 * t, seconds: 60 }).samples.map((x) => x / 8),
    48000,
  );
  const looped = ['-v', 'error', '-y', '-stream_loop', String(minutes - 1), '-i', minute];
  execFileSync('ffmpeg', [...looped, '-c:a', 'pcm_f32le', wav, '-f', 'f32le', raw]);
  const peer = measure([compile('libltc-read', '-lltc'), '1920'], raw);
  if (options['peer-only']) return { ok: true, text: `libltc ${peer.seconds} s, ${peer.frames} frames` };
  const ours = measure([...options.command.split(' '), 'decode', wav, '--json']);
  for (const file of [wav, raw]) rmSync(file);
  const ratio = ours.seconds / peer.seconds;
  const ok = ours.frames >= minutes * 1499 && ours.miB <= 120 && (!timesLibltc || ratio <= timesLibltc);
  const target = timesLibltc ? ` (target ${timesLibltc})` : '';
  return {
    ok,
    text: `ours ${ours.seconds} s, libltc ${peer.seconds} s: ${ratio.toFixed(2)} x${target} | ${ours.frames} frames | ${ours.miB.toFixed(0)} MiB (120)`,
  };
});
