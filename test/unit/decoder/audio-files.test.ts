import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/engine/errors.js';
import type { AudioReader } from '../../../src/media/audio/audio-reader.js';
import { PipeSource } from '../../../src/media/audio/byte-source.js';
import type { ByteSource } from '../../../src/media/audio/bytes.js';
import { openAudio, openBytes } from '../../../src/media/audio/open-audio.js';
import { readChunk, walkChunks } from '../../../src/media/audio/riff.js';
import { openWav } from '../../../src/media/audio/wav-reader.js';
import { scratchFolder } from '../../support/cli.js';
import { chunk, ENCODINGS, riff, wavFile, wavParts } from '../../support/wav-files.js';

const LEFT = Array.from({ length: 5001 }, (_, i) => ((i % 255) - 128) / 128);
const RIGHT = LEFT.toReversed();
const { format, audio } = wavParts([LEFT]);

function saved(bytes: Buffer) {
  const path = join(scratchFolder(), 'take.wav');
  writeFileSync(path, bytes);
  return path;
}

function piped(bytes: Buffer, pieceBytes = 777) {
  const count = Math.ceil(bytes.length / pieceBytes);
  const pieces = Array.from({ length: count }, (_, i) => bytes.subarray(i * pieceBytes, (i + 1) * pieceBytes));
  return new PipeSource(Readable.from(pieces), 'the pipe');
}

const inMemory = (bytes: Buffer): ByteSource => ({
  name: 'the file',
  sizeBytes: bytes.length,
  read: async (into, position) => (position < bytes.length ? bytes.copy(into, 0, position) : 0),
  close: async () => {},
});

async function drain(reader: AudioReader | null) {
  if (!reader) throw new InputError('compressed');
  const channels = Array.from({ length: reader.channels }, (): number[] => []);
  while ((await reader.read()) > 0) {
    for (const [index, samples] of channels.entries()) for (const sample of reader.channel(index)) samples.push(sample);
  }
  await reader.close();
  return { channels, warnings: reader.warnings, totalSamples: reader.totalSamples };
}

const read = async (bytes: Buffer) => drain(await openAudio(saved(bytes)));

describe('reading WAV', () => {
  it.each(ENCODINGS)('gives each channel of %s, plain or extensible, from a file or a pipe', async (encoding) => {
    const expected = { channels: [LEFT, RIGHT], warnings: [] };
    expect(await read(wavFile([LEFT, RIGHT], encoding))).toEqual({ ...expected, totalSamples: LEFT.length });
    expect(await drain(await openWav(piped(wavFile([LEFT, RIGHT], encoding, true))))).toMatchObject(expected);
    expect((await read(wavFile([LEFT], encoding))).channels).toEqual([LEFT]);
  });

  it('takes the length of RF64 audio from its ds64 chunk', async () => {
    const sizes = Buffer.alloc(28);
    sizes.writeBigUInt64LE(BigInt(audio.length + 86), 0);
    sizes.writeBigUInt64LE(BigInt(audio.length), 8);
    const chunks = [
      chunk('ds64', sizes),
      format,
      chunk('data', audio, 0xffff_ffff),
      chunk('iXML', Buffer.from('<a/>')),
    ];
    expect(await read(riff(chunks, 'RF64'))).toMatchObject({ channels: [LEFT], warnings: [] });
  });

  it('reads past odd chunks with or without padding, a late format and a trailing tag', async () => {
    const odd = chunk('note', Buffer.from('abc'));
    const files = [
      riff([odd, format, chunk('data', audio)]),
      riff([odd.subarray(0, -1), format, chunk('data', audio)]),
      riff([chunk('data', audio), format]),
      Buffer.concat([wavFile([LEFT]), Buffer.from('TAG'.padEnd(128))]),
    ];
    for (const file of files) expect(await read(file)).toMatchObject({ channels: [LEFT], warnings: [] });
  });

  it('reads a truncated file as far as it goes, with a warning', async () => {
    const cut = wavFile([LEFT]).subarray(0, 44 + 2001);
    const expected = { channels: [LEFT.slice(0, 1000)], warnings: [expect.stringContaining('is cut short')] };
    expect(await read(cut)).toMatchObject(expected);
    expect(await drain(await openWav(piped(cut)))).toMatchObject(expected);
  });

  it.each([0, 2000, 0xffff_ffff])('reads all of a file whose header was left at %d, with a warning', async (size) => {
    const file = riff([format, chunk('data', audio, size)]);
    file.writeUInt32LE(Math.min(36 + size, 0xffff_ffff), 4);
    expect(await read(file)).toMatchObject({ channels: [LEFT], warnings: [expect.stringContaining('never finished')] });
  });

  it('reads a long pipe that cannot know its length, with no warning', async () => {
    const long = Buffer.concat(Array(150).fill(audio));
    const { channels, warnings } = await drain(await openWav(piped(riff([format, chunk('data', long, 0)]), 60_001)));
    expect([channels[0].length, channels[0].slice(-LEFT.length), warnings]).toEqual([150 * LEFT.length, LEFT, []]);
  });

  it('says what is missing', async () => {
    await expect(read(riff([format]))).rejects.toThrow('it has no audio data');
    await expect(read(riff([chunk('data', audio)]))).rejects.toThrow('it has no format chunk');
    await expect(read(Buffer.alloc(0))).rejects.toThrow('is empty');
    await expect(openAudio(scratchFolder())).rejects.toThrow('it is a folder');
  });
});

describe('walking chunks', () => {
  it('trusts no size further than the file goes', async () => {
    const source = openBytes(saved(riff([format, chunk('bext', Buffer.from('abcd'), 0xffff_fff0)])));
    const found = [];
    for await (const each of walkChunks(source)) found.push([each.id, (await readChunk(source, each)).length]);
    await source.close();
    expect(found).toEqual([
      ['fmt ', 16],
      ['bext', 4],
    ]);
  });

  it('refuses an endless run of chunks', async () => {
    await expect(read(riff(Array(10_001).fill(chunk('JUNK', Buffer.alloc(0)))))).rejects.toThrow('more than 10000');
  });

  it('either reads a mangled file or refuses it as bad input', async () => {
    const parts = wavParts([LEFT.slice(0, 50), RIGHT.slice(0, 50)], 's24', true);
    const sound = riff([chunk('ds64', Buffer.alloc(28)), parts.format, chunk('data', parts.audio)], 'RF64');
    const changes = fc.array(fc.tuple(fc.nat(110), fc.oneof(fc.constantFrom(0, 255), fc.nat(255))), { maxLength: 8 });
    const property = fc.asyncProperty(
      changes,
      fc.nat(2 * sound.length),
      fc.boolean(),
      async (edits, length, isPipe) => {
        const bytes = Buffer.from(sound);
        for (const [at, value] of edits) bytes[at] = value;
        const cut = bytes.subarray(0, length);
        const outcome = await openWav(isPipe ? piped(cut, 13) : inMemory(cut))
          .then(drain)
          .catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else expect(outcome.channels.flat().length).toBeLessThanOrEqual(cut.length);
      },
    );
    await fc.assert(property, { numRuns: 1500 });
  });
});
