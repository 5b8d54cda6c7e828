// Scores `timekeeper decode` and libltc on a real recording.
import { execFileSync } from 'node:child_process';
import { jsonLines, libltc, options, timekeeper } from './harness.mjs';

/** One channel (counted from 1) of any media file. */
export function audioOf(file, channel = 1) {
  const probe = [
    '-v',
    'error',
    '-select_streams',
    'a:0',
    '-show_entries',
    'stream=sample_rate',
    '-of',
    'csv=p=0',
    file,
  ];
  const raw = execFileSync(
    'ffmpeg',
    ['-v', 'error', '-i', file, '-af', `pan=mono|c0=c${channel - 1}`, '-f', 'f32le', '-'],
    { maxBuffer: 2 ** 30 },
  );
  const samples = new Float32Array(raw.buffer.slice(raw.byteOffset, raw.byteOffset + raw.length));
  return { samples, sampleRate: Number.parseInt(execFileSync('ffprobe', probe, { encoding: 'utf8' }), 10) };
}

/** Frames outside the span that `truth` covers count neither way: the file's ends cut them. */
function score(reported, truth, slack) {
  const right = new Set();
  let wrong = 0;
  for (const frame of reported) {
    if (frame.start < truth[0].start - slack || frame.start > truth.at(-1).start + slack) continue;
    const row = truth.find(({ start }) => Math.abs(start - frame.start) < slack);
    if (row && !right.has(row) && ['timecode', 'userBits', 'reverse'].every((key) => row[key] === frame[key]))
      right.add(row);
    else wrong++;
  }
  return { right: right.size, wrong };
}

/** Holds if 99 % of the frames (the first and last aside) are read, and none wrong. */
export function judgeRecording(file, truth) {
  const lengths = truth
    .slice(1)
    .map(({ start }, i) => start - truth[i].start)
    .sort((a, b) => a - b);
  const frameLength = lengths[lengths.length >> 1];
  const channels = Number.parseInt(
    execFileSync('ffprobe', [
      '-v',
      'error',
      '-select_streams',
      'a:0',
      '-show_entries',
      'stream=channels',
      '-of',
      'csv=p=0',
      file,
    ]),
    10,
  );
  const peer = Array.from({ length: channels }, (_, i) => audioOf(file, i + 1))
    .map((audio) => score(libltc(audio, audio.sampleRate / frameLength), truth, frameLength / 4))
    .sort((a, b) => b.right - a.right || b.wrong - a.wrong)[0];
  const show = ({ right, wrong }) => `${right} of ${truth.length} read, ${wrong} wrong`;
  if (options['peer-only']) return { ok: true, text: `libltc ${show(peer)}` };
  const ours = score(jsonLines(timekeeper(['decode', file, '--json'])), truth, frameLength / 4);
  return {
    ok: ours.right >= 0.99 * (truth.length - 2) && !ours.wrong,
    text: `ours ${show(ours)} | libltc ${show(peer)}`,
  };
}
