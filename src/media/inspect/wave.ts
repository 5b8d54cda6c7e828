// WAV, Broadcast WAV and RF64, with their bext and iXML.
import { InputError, messageOf } from '../../engine/errors.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import { type ByteSource, readView } from '../audio/bytes.js';
import { type Chunk, readChunk, walkChunks } from '../audio/riff.js';
import { FORMAT_BYTES, parseFormat, type WavFormat } from '../audio/wav-format.js';
import { type Bext, unpackBext } from '../wav/bext.js';
import { type Ixml, parseIxml } from '../wav/ixml.js';
import { rateOfDescription } from '../wav/speed.js';
import type { MediaFacts } from './facts.js';

export interface WaveHeaders {
  chunks: Chunk[];
  format: WavFormat;
  audio: Chunk;
  bext?: Bext;
  ixml?: Ixml;
  warnings: string[];
}

/** Damaged metadata is only a warning, since the audio may still be of use. */
export async function readWaveHeaders(source: ByteSource): Promise<WaveHeaders> {
  const chunks: Chunk[] = [];
  for await (const chunk of walkChunks(source)) chunks.push(chunk);
  const [formatChunk, audio] = ['fmt ', 'data'].map((id) => chunks.find((chunk) => chunk.id === id));
  if (!formatChunk || !audio)
    throw new InputError(`${source.name} is damaged: it has no ${formatChunk ? 'audio data' : 'format chunk'}`);
  const format = parseFormat(
    await readView(source, formatChunk.bodyOffset, Math.min(formatChunk.sizeBytes, FORMAT_BYTES)),
    source.name,
  );
  const warnings: string[] = [];
  const metadata = async <T>(id: string, parse: (body: Uint8Array) => T | undefined): Promise<T | undefined> => {
    const chunk = chunks.find((candidate) => candidate.id.toLowerCase() === id.toLowerCase());
    try {
      const parsed = chunk && parse(await readChunk(source, chunk));
      if (chunk && !parsed) throw new InputError('it is cut short');
      return parsed;
    } catch (error) {
      warnings.push(`the ${id} chunk is ignored: ${messageOf(error)}`);
      return undefined;
    }
  };
  return {
    chunks,
    format,
    audio,
    bext: await metadata('bext', unpackBext),
    ixml: await metadata('iXML', parseIxml),
    warnings,
  };
}

export async function inspectWave(source: ByteSource): Promise<MediaFacts> {
  const { chunks, format, audio, bext, ixml, warnings } = await readWaveHeaders(source);
  const { sampleRateHz: sampleRate, channels, encoding, strideBytes } = format;
  let timeReference = bext?.timeReference ?? ixml?.timeReference;
  // A recorder that is pulled up or down stamps at one sample rate and labels the file with another.
  const stampRate = (ixml?.timeReference === timeReference && ixml?.timestampSampleRate) || sampleRate;
  if (timeReference !== undefined && timeReference / stampRate > 1000 * 3600) {
    warnings.push('the time reference is past 1000 hours, and is ignored');
    timeReference = undefined;
  } else if (ixml?.timeReference !== undefined && ixml.timeReference !== timeReference) {
    warnings.push(`iXML gives another time reference, ${ixml.timeReference}; that of bext is used`);
  }
  const rates = [
    ['iXML', ixml?.timecodeRate],
    ['bext', bext && rateOfDescription(bext.description)],
    ['iXML', ixml?.speed],
  ] as const;
  const [rateFrom, rate] = rates.find(([, found]) => found) ?? [];
  const isLong = chunks[0].id === 'ds64';
  return {
    format: isLong ? 'RF64' : bext ? 'BWF' : 'WAV',
    rate,
    rateFrom,
    startAt: (at) =>
      timeReference === undefined ? undefined : Timecode.fromSamples(timeReference, stampRate, at).wrap(),
    sampleRate,
    channels,
    timeReference,
    mayHaveAudio: true,
    details: {
      timeReferenceMs: timeReference === undefined ? undefined : (1000 * timeReference) / stampRate,
      encoding,
      seconds: encoding ? Math.floor(audio.sizeBytes / strideBytes) / sampleRate : undefined,
      chunks: chunks.map(({ id }) => id),
      bext,
      ixml: ixml?.notes,
    },
    warnings,
  };
}
