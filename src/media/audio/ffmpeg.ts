// Everything that is not plain WAV is turned into it by ffmpeg, as a stream.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../engine/errors.js';
import type { AudioReader } from './audio-reader.js';
import { PipeSource, readBytes } from './byte-source.js';
import type { ByteSource } from './bytes.js';
import { isWave } from './riff.js';
import { openWav } from './wav-reader.js';

/** ffmpeg's cache says this of every pipe. */
const HARMLESS = /^.*(Inner protocol failed to seekback|Last message repeated).*\n/gm;
const FEED_BYTES = 1 << 14;
const KEPT_COMPLAINT_CHARACTERS = 2000;

export interface Run {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves at the program's end, to the first thing that it complained of. */
  readonly complaint: Promise<string | null>;
}

/** `name` is what messages call the input. */
export async function startTool(program: string, args: string[], name: string): Promise<Run> {
  const child = spawn(program, ['-v', 'error', ...args]);
  await once(child, 'spawn').catch(() => {
    throw new InputError(`${name} is not plain WAV, and reading other media needs ${program}, which is not installed`);
  });
  let text = '';
  child.stderr.on('data', (piece) => {
    if (text.length < KEPT_COMPLAINT_CHARACTERS) text += piece;
  });
  const complaint = once(child, 'close').then(([status]) => {
    const line = text
      .replace(HARMLESS, '')
      .split('\n')[0]
      .replace(/^(\[.*?\] )+|\p{Cc}/gu, '');
    return line || (status === 0 ? null : `${program} stopped early`);
  });
  return { child, complaint };
}

/** The prefix and the list of protocols keep a name, or a playlist in the file, from being taken for a URL. */
export function fileInput(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-i', `file:${resolve(path)}`];
}

/** Cameras often store each channel as a track of its own. All tracks are read, side by side. */
async function trackSelection(path: string, name: string): Promise<string[]> {
  const query = ['-select_streams', 'a', '-show_entries', 'stream=index', '-of', 'json'];
  const run = await startTool('ffprobe', [...query, ...fileInput(path)], name).catch(() => null);
  const listing = run ? Buffer.concat(await run.child.stdout.toArray()).toString() : '';
  const tracks = new Set(listing.match(/"index": \d+/g)).size;
  if (tracks < 2) return ['-map', '0:a:0'];
  const inputs = Array.from({ length: tracks }, (_, track) => `[0:a:${track}]`).join('');
  return ['-filter_complex', `${inputs}amerge=inputs=${tracks}`];
}

async function* piecesOf(source: ByteSource): AsyncGenerator<Buffer> {
  for (let position = 0; ; position += FEED_BYTES) {
    const piece = await readBytes(source, position, FEED_BYTES);
    if (piece.length === 0) return;
    yield piece;
  }
}

async function readerOf({ child, complaint }: Run, source: ByteSource): Promise<AudioReader> {
  const output = new PipeSource(child.stdout, source.name);
  const close = async (): Promise<void> => {
    child.kill('SIGKILL');
    await Promise.all([output.close(), source.close(), complaint]);
  };
  try {
    const wav = (await isWave(output)) ? await openWav(output) : null;
    if (!wav) throw new InputError(`${source.name} is not audio, nor media with a sound track that ffmpeg can read`);
    const warnings: string[] = [];
    const read = async (): Promise<number> => {
      const count = await wav.read();
      const fault = count === 0 && warnings.length === 0 ? await complaint : null;
      if (fault) warnings.push(`${source.name} is damaged, and was read as far as it could be (${fault})`);
      return count;
    };
    const { sampleRateHz, channels } = wav;
    return { sampleRateHz, channels, totalSamples: null, warnings, read, channel: (i) => wav.channel(i), close };
  } catch (error) {
    await close();
    throw error;
  }
}

const AS_WAV = ['-c:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'];

export async function openFileWithFfmpeg(path: string, source: ByteSource): Promise<AudioReader> {
  const args = ['-nostdin', ...fileInput(path), ...(await trackSelection(path, source.name)), ...AS_WAV];
  return readerOf(await startTool('ffmpeg', args, source.name), source);
}

export async function openPipeWithFfmpeg(source: ByteSource): Promise<AudioReader> {
  // MP4 often has its index at the end; ffmpeg's cache lets it go there and come back.
  const isMp4 = (await readBytes(source, 4, 4)).toString('latin1') === 'ftyp';
  const input = isMp4 ? ['-read_ahead_limit', '-1', '-i', 'cache:pipe:0'] : ['-i', 'pipe:0'];
  const args = ['-protocol_whitelist', 'cache,pipe', ...input, '-map', '0:a:0', ...AS_WAV];
  const run = await startTool('ffmpeg', args, source.name);
  // If ffmpeg stops listening, its own complaint says why.
  pipeline(Readable.from(piecesOf(source)), run.child.stdin).catch(() => {});
  return readerOf(run, source);
}
