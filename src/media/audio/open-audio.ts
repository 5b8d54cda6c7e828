import { createReadStream, statSync } from 'node:fs';
import { InputError } from '../../engine/errors.js';
import { unreadable } from '../file-errors.js';
import type { AudioReader } from './audio-reader.js';
import { FileSource, PipeSource, readBytes } from './byte-source.js';
import type { ByteSource } from './bytes.js';
import { isWave } from './riff.js';
import { openWav } from './wav-reader.js';

/** A file, a named pipe, or standard input for `-`. */
export function openBytes(path: string): ByteSource {
  if (path === '-') return new PipeSource(process.stdin, 'standard input');
  const name = JSON.stringify(path);
  try {
    return statSync(path).isFIFO() ? new PipeSource(createReadStream(path), name) : new FileSource(path, name);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(name, error);
  }
}

/** Opens WAV, Broadcast WAV or RF64 directly, and other media through ffmpeg. `-` is standard input. */
export async function openAudio(path: string): Promise<AudioReader> {
  const source = openBytes(path);
  try {
    if ((await readBytes(source, 0, 1)).length === 0) throw new InputError(`${source.name} is empty`);
    const wav = (await isWave(source)) ? await openWav(source) : null;
    if (wav) return wav;
    const { openFileWithFfmpeg, openPipeWithFfmpeg } = await import('./ffmpeg.js');
    return await (source.sizeBytes === null ? openPipeWithFfmpeg(source) : openFileWithFfmpeg(path, source));
  } catch (error) {
    await source.close();
    throw error;
  }
}
