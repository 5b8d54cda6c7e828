#!/usr/bin/env node
// Scores `timekeeper decode` beside libltc on each recording in `--recordings FOLDER`. Beside NAME.wav or NAME.flac,
// NAME.tsv has a header and a row for each frame: timecode, start (sample), reverse, userBits.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';

import { options, report } from './harness.mjs';
import { judgeRecording } from './recorded.mjs';

const home = options.recordings;
if (!home) throw new Error('give --recordings FOLDER');
const audio = readdirSync(home).filter((file) => /\.(wav|flac)$/i.test(file));

await report(Object.fromEntries(audio.map((file) => [parse(file).name, join(home, file)])), (name, file) => {
  const rows = readFileSync(join(home, `${name}.tsv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  return judgeRecording(
    file,
    rows.map(([timecode, start, reverse, userBits]) => ({
      timecode,
      start: Number(start),
      reverse: reverse === 'true',
      userBits,
    })),
  );
});
