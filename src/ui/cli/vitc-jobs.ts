// What `vitc` does: generates, stamps or reads.

import { extname } from 'node:path';
import { setImmediate as yieldToSignals } from 'node:timers/promises';
import { counted } from '../../engine/counted.js';
import { InputError, quote } from '../../engine/errors.js';
import { formatUserBits } from '../../engine/ltc/word.js';
import { carrierOf } from '../../engine/timecode/carrier.js';
import { parseLength, rateForStart } from '../../engine/timecode/job-times.js';
import { formatLabel } from '../../engine/timecode/label.js';
import { type Rate, sameRate, withSpeed } from '../../engine/timecode/rate.js';
import { LINE_SYSTEMS, VitcPicture, type VitcPictureOptions } from '../../engine/vitc/picture.js';
import { type VitcEvent, VitcSequence } from '../../engine/vitc/sequence.js';
import { AtomicFile, discardOnInterrupt } from '../../media/atomic-file.js';
import { refuseOwnInput } from '../../media/same-file.js';
import { openVideo, type VideoReader } from '../../media/video/video-reader.js';
import { Y4M_FRAME_LINE, y4mHeader } from '../../media/video/y4m.js';
import { startProgress } from './progress.js';
import { writeOutput } from './write-output.js';

export interface VitcFlags {
  start: string;
  rate?: string;
  duration?: string;
  userBits?: number;
  event?: VitcEvent[];
  input?: string;
  format?: 'y4m' | 'raw';
  size?: { width: number; height: number };
  lines?: '525' | '625';
  pixelFormat?: string;
  interlaced?: boolean;
  fieldOrder?: 'top' | 'bottom';
  rows?: number[];
  json?: boolean;
  force?: boolean;
}

const BARE_LINE = { width: 90, height: 2 };
const CONTAINERS = /^\.(mov|mp4|m4v|mkv|avi|mxf|webm|ts|mpg|dv)$/i;

function pictureOf(flags: VitcFlags, usual: VitcPictureOptions): VitcPictureOptions {
  const { width, height } = flags.size ?? (flags.lines ? LINE_SYSTEMS[flags.lines] : usual);
  return { width, height, pixelFormat: flags.pixelFormat };
}

function layoutOf(picture: VitcPictureOptions, { interlaced, fieldOrder, rows }: VitcFlags): VitcPicture {
  return new VitcPicture({
    ...picture,
    rows,
    interlace: fieldOrder ?? picture.interlace ?? (interlaced ? 'top' : undefined),
  });
}

function openInput(path: string, flags: VitcFlags): Promise<VideoReader> {
  const isRaw = flags.size || flags.lines || flags.format === 'raw' || /\.(raw|gray|rgb|yuv)$/i.test(path);
  return openVideo(path, isRaw ? pictureOf(flags, BARE_LINE) : undefined);
}

function isY4mOutput(path: string, flags: VitcFlags, input: VideoReader | undefined): boolean {
  const extension = extname(path).toLowerCase();
  if (CONTAINERS.test(extension)) {
    throw new InputError(
      `vitc writes Y4M or raw video; for ${quote(extension)}, write to "-" with --format y4m and pipe it into ffmpeg`,
    );
  }
  if (flags.format) return flags.format === 'y4m';
  return extension === '.y4m' || (extension === '' && input?.y4m !== undefined);
}

function checkedRate(flags: VitcFlags, videoRate: Rate | undefined): Rate {
  const rate = rateForStart(flags.rate, flags.start, videoRate);
  if (videoRate && !sameRate(withSpeed(rate, videoRate), rate)) {
    console.error(`warning: the video runs at ${videoRate.name}, and its frames are being counted at ${rate.name}`);
  }
  return rate;
}

async function writeFrames(path: string, flags: VitcFlags, input: VideoReader | undefined): Promise<void> {
  const rate = checkedRate(flags, input?.y4m?.rate);
  const sequence = new VitcSequence({ rate, start: flags.start, userBits: flags.userBits, events: flags.event });
  const y4m = isY4mOutput(path, flags, input);
  const usual = y4m ? LINE_SYSTEMS[carrierOf(rate).base === 25 ? 625 : 525] : BARE_LINE;
  const layout = layoutOf(input?.picture ?? pictureOf(flags, usual), flags);
  const header = y4m ? (input?.y4m?.header ?? y4mHeader(layout.options, rate)) : '';
  const total = flags.duration === undefined ? Infinity : parseLength(flags.duration, rate).frames;
  if (total === 0) throw new InputError('the duration must be more than zero');
  discardOnInterrupt();
  const file = path === '-' ? undefined : new AtomicFile(path, { overwrite: flags.force });
  if (file?.seekable && !input && total === Infinity)
    throw new InputError('a file needs --duration; only a pipe can be endless');
  const write = file ? (bytes: Uint8Array): void => file.write(bytes) : writeOutput;
  const progress =
    file && startProgress(path, Number.isFinite(total) ? total : null, (count) => counted(count, 'frame'));
  const blank = input ? undefined : layout.blank();
  let done = 0;
  try {
    for (; done < total; done++) {
      const frame = blank ?? (await input?.read(layout.frameBytes));
      if (!frame && done === 0) throw new InputError('the input holds no frames');
      if (!frame) break;
      layout.stamp(frame, sequence.next(), rate);
      if (y4m) await write(Buffer.from(`${done === 0 ? header : ''}${Y4M_FRAME_LINE}`, 'latin1'));
      await write(frame);
      progress?.update(done + 1);
      await yieldToSignals();
    }
  } finally {
    progress?.stop();
  }
  file?.finish();
  if (!file?.seekable) return;
  const { width, height } = layout.options;
  const json = { file: path, frames: done, rate: rate.name, width, height };
  console.log(
    flags.json ? JSON.stringify(json) : `${path}: ${counted(done, 'frame')} at ${rate.name}, ${width}x${height}`,
  );
}

/** Writes VITC on black, or on the frames of `flags.input`. */
export async function writeVitc(path: string, flags: VitcFlags): Promise<void> {
  if (path === '-' && process.stdout.isTTY)
    throw new InputError('video cannot go to a terminal; name a file or add a pipe');
  refuseOwnInput(path, flags.input);
  const input = flags.input === undefined ? undefined : await openInput(flags.input, flags);
  try {
    await writeFrames(path, flags, input);
  } finally {
    await input?.close();
  }
}

/** Prints a line for each frame that holds VITC. */
export async function readVitc(path: string, flags: VitcFlags): Promise<void> {
  const input = await openInput(path, flags);
  let [frames, found] = [0, 0];
  try {
    const layout = layoutOf(input.picture, flags);
    const rate = rateForStart(flags.rate, undefined, input.y4m?.rate);
    for (let pixels = await input.read(layout.frameBytes); pixels; pixels = await input.read(layout.frameBytes)) {
      const [frame, word] = [frames++, layout.read(pixels, rate)];
      if (!word) continue;
      found++;
      const [timecode, userBits] = [formatLabel(word, word.drop), formatUserBits(word.userBits)];
      const { fieldMark, groupFlags, row } = word;
      const json = { frame, timecode, userBits, fieldMark, groupFlags, row };
      await writeOutput(`${flags.json ? JSON.stringify(json) : `${frame}\t${timecode}\t${userBits}`}\n`);
    }
  } finally {
    await input.close();
  }
  if (found === 0) throw new Error(`no VITC was found in ${frames} frames`);
  if (found < frames) console.error(`warning: ${frames - found} of ${frames} frames hold no readable VITC`);
}
