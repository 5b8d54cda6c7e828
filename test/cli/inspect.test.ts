// These call `inspect` itself, which saves a start of Node for each case. stamp.test.ts runs the command.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, RATES, VideoTiming } from '../../src/index.js';
import { inspect } from '../../src/media/inspect/inspect.js';
import { packBext } from '../../src/media/wav/bext.js';
import { scratchFolder } from '../support/cli.js';
import { chunksOf, ltcFile, waveOf } from '../support/ltc-files.js';
import { needs, noProgram } from '../support/needs.js';

function saved(name, bytes, folder = scratchFolder()) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

/** Cuts a file short and overwrites bytes and whole size fields in it. */
const damaged = (bytes: Buffer, reach = bytes.length) =>
  fc
    .tuple(
      fc.array(
        fc.tuple(
          fc.nat(reach - 4),
          fc.constantFrom('00', '01', 'ff', '3c', 'ffffffff', '7fffffff', '00000000', '00000001'),
        ),
        { maxLength: 6, size: 'max' },
      ),
      fc.option(fc.nat(bytes.length), { freq: 2 }),
    )
    .map(([edits, length]) => {
      const copy = Buffer.from(bytes);
      for (const [at, hex] of edits) copy.write(hex, at, 'hex');
      return copy.subarray(0, length ?? undefined);
    });

describe('Broadcast WAV', () => {
  const { 'fmt ': format } = chunksOf(ltcFile({ duration: '1f' }).bytes);
  const speed = (xml) => Buffer.from(`<?xml version="1.0"?><BWFXML><SPEED>${xml}</SPEED></BWFXML>  \0\0\0`);
  const bext = (description = '', timeReference = 172_972_800) => packBext({ description, timeReference });

  test.each([
    ['no rate', { bext: bext() }, null, null],
    ['a description', { bext: bext('sTAKE=3\r\nsSPEED=023.976-ND\r\n') }, '23.976', '01:00:00:00'],
    ['a drop-frame description', { bext: bext('zSPEED=29.970D\r\n') }, '29.97df', '01:00:03;18'],
    [
      'iXML before the description',
      {
        bext: bext('SPEED=25.000ND'),
        iXML: speed('<TIMECODE_RATE>2997/100</TIMECODE_RATE><TIMECODE_FLAG>DF</TIMECODE_FLAG>'),
      },
      '29.97df',
      '01:00:03;18',
    ],
    [
      'a drop flag at 25',
      { bext: bext(), iXML: speed('<MASTER_SPEED>25</MASTER_SPEED><TIMECODE_FLAG>DF</TIMECODE_FLAG>') },
      '25',
      '01:00:03:15',
    ],
    ['damaged iXML', { bext: bext('aSPEED=24.000'), iXML: Buffer.from('<BWFXML><!--') }, '24', '01:00:03:14'],
    [
      'iXML alone, stamped at 48048 Hz',
      {
        iXML: speed(
          '<TIMECODE_RATE>30/1</TIMECODE_RATE><TIMESTAMP_SAMPLE_RATE>48048</TIMESTAMP_SAMPLE_RATE><TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>172972800</TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO>',
        ),
      },
      '30',
      '01:00:00:00',
    ],
  ])('with %s after the audio', async (_, chunks, rate, timecode) => {
    const path = saved('a.wav', waveOf({ 'fmt ': format, data: Buffer.alloc(200), ...chunks }));
    expect(await inspect(path)).toMatchObject({
      sampleRate: 48000,
      channels: 1,
      timeReference: 172_972_800,
      rate,
      timecode,
      ltc: null,
    });
  });

  test('LTC that disagrees with the header is shown beside it', async () => {
    const chunks = chunksOf(
      ltcFile({ start: '01:00:00;05', rate: '29.97df', duration: '2s', date: '2026-12-24 +0100' }).bytes,
    );
    const path = saved('a.wav', waveOf({ ...chunks, bext: bext('', 172_799_828) }));
    expect(await inspect(path)).toMatchObject({
      timecode: '01:00:00;00',
      ltcOffsetFrames: 5,
      ltc: { timecode: '01:00:00;05', date: '2026-12-24 +01:00' },
    });
  });

  test('fuzz: damage gives a result or an InputError', async () => {
    const { bytes } = ltcFile({ duration: '1f', sampleRate: 8000 });
    const folder = scratchFolder();
    const outcome = (file) =>
      inspect(saved('a.wav', file, folder), { withinSeconds: 0 }).then(
        () => true,
        (error) => error instanceof InputError,
      );
    const stillPcm = (file: Buffer) =>
      file.subarray(8, 12).equals(bytes.subarray(8, 12)) &&
      file.subarray(0, 4).equals(bytes.subarray(0, 4)) &&
      file.subarray(20, 22).equals(bytes.subarray(20, 22));
    await fc.assert(fc.asyncProperty(damaged(bytes, 1100).filter(stillPcm), outcome), { numRuns: 400 });
  });
});

describe('movies', () => {
  needs(noProgram('ffmpeg'));

  function movie(name, rate, ...flags) {
    const path = join(scratchFolder(), name);
    execFileSync('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      `color=s=32x32:r=${rate}:d=1.2`,
      ...flags,
      '-c:v',
      name.endsWith('mxf') ? 'mpeg2video' : 'mpeg4',
      path,
    ]);
    return path;
  }

  test.each([
    ['a.mov', '30000/1001', ['-timecode', '01:02:03;04'], '29.97df', '01:02:03;04'],
    ['a.mp4', '24000/1001', ['-timecode', '23:59:59:23', '-movflags', 'faststart'], '23.976', '23:59:59:23'],
    ['a.mov', '50', ['-timecode', '10:00:00:49', '-movflags', 'frag_keyframe+empty_moov'], '50', '10:00:00:49'],
    ['a.mp4', '30000/1001', ['-video_track_timescale', '1000'], '29.97', null],
    ['a.ismv', '30000/1001', [], '29.97', null],
    ['a.mpd', '24000/1001', [], '23.976', null],
    ['a.mpd', '25', ['-single_file', '1'], '25', null],
    ['a.mxf', '25', ['-timecode', '10:00:00:01'], '25', '10:00:00:01'],
  ])('%s at %s with %j', async (name, speed, flags, rate, timecode) => {
    expect(await inspect(movie(name, speed, ...flags))).toMatchObject({ rate, timecode, warnings: [] });
  });

  test("LTC on a movie's sound track", async () => {
    const sound = saved('ltc.wav', ltcFile({ start: '10:00:00:03', duration: '2s', ltcChannel: 2 }).bytes);
    const found = await inspect(movie('a.mov', 25, '-i', sound, '-c:a', 'pcm_s16le', '-timecode', '10:00:00:00'));
    expect(found).toMatchObject({ sampleRate: 48000, channels: 2, ltcOffsetFrames: 3, ltc: { channel: 2 } });
  });

  test.each([
    ['25', '50', [], false],
    ['29.97', '60000/1001', [], false],
    ['29.97df', '30000/1001', [], false],
    ['29.97df', '30000/1001', ['-timecode', '00:00:00:00'], true],
    ['24', '24000/1001', [], true],
    ['30', '240', [], false],
    ['25', '90', [], true],
  ])('LTC at %s on a picture at %s with %j is warned of: %s', async (rate, speed, flags, warns) => {
    const sound = saved('ltc.wav', ltcFile({ rate, duration: '2s' }).bytes);
    const { ltc, warnings } = await inspect(movie('a.mov', speed, '-i', sound, '-c:a', 'pcm_s16le', ...flags));
    expect(ltc?.rate).toBe(rate);
    expect(warnings).toEqual(warns ? [expect.stringContaining(`the LTC is at ${rate} but the file is at`)] : []);
  });

  test("without its segments, a manifest's own rate serves", async () => {
    const path = movie('a.mpd', '30000/1001');
    for (const name of readdirSync(join(path, '..'))) if (name.endsWith('m4s')) rmSync(join(path, '..', name));
    expect(await inspect(path)).toMatchObject({
      rate: '29.97',
      rateFrom: 'manifest',
      warnings: [expect.stringContaining('not there')],
    });
  });

  test('VideoTiming announces what it finds, and falls back to its defaults', async () => {
    const timing = new VideoTiming({ rate: 25 });
    const events = [];
    for (const type of ['ready', 'error', 'dropchange']) timing.addEventListener(type, () => events.push(type));
    await timing.detect(readFileSync(movie('a.mov', '30000/1001', '-timecode', '01:00:00;00')));
    expect([timing.rate.name, `${timing.start}`, timing.timescale]).toEqual(['29.97df', '01:00:00;00', 30000]);
    timing.override({ drop: false });
    expect(timing.rate.name).toBe('29.97');
    await timing.detect(new Uint8Array(999).fill(0xa7));
    expect([timing.rate.name, timing.timescale, timing.error.message]).toEqual([
      '25',
      1e7,
      expect.stringContaining('encrypted'),
    ]);
    expect(events).toEqual(['dropchange', 'ready', 'dropchange', 'error', 'ready']);
  });

  test.each([[[]], [['-movflags', 'frag_keyframe+empty_moov']]])(
    'fuzz: damage to a movie made with %j gives a rate or an InputError',
    async (flags) => {
      const bytes = readFileSync(movie('a.mov', 25, '-timecode', '01:00:00:00', ...flags));
      const outcome = async (file) => {
        const { error } = await new VideoTiming().detect(file);
        return !error || error.cause instanceof InputError;
      };
      await fc.assert(fc.asyncProperty(damaged(bytes), outcome), { numRuns: 200 });
    },
  );
});

describe('image sequences', () => {
  function exr(timeWord) {
    const attribute = (name, ...words) =>
      Buffer.concat([Buffer.from(name), Buffer.from(Uint32Array.of(8, ...words).buffer)]);
    return Buffer.concat([
      Buffer.from('762f310102000000', 'hex'),
      attribute('timeCode\0timecode\0', timeWord, 7),
      attribute('framesPerSecond\0rational\0', 30000, 1001),
      Buffer.alloc(9),
    ]);
  }

  test('the number gives the start, and gaps are counted', async () => {
    const folder = scratchFolder();
    for (const name of ['v2.0086400.png', 'v2.0086401.png', 'v2.0086404.png', 'poster.png']) saved(name, 'x', folder);
    for (const name of ['', 'v2.0086401.png', 'v2.#######.png', 'v2.%07d.png']) {
      expect(await inspect(join(folder, name), { rate: RATES[24] })).toMatchObject({
        timecode: '01:00:00:00',
        frames: 3,
        missingFrames: 2,
      });
    }
    await expect(inspect(join(folder, 'v2.0086402.png'))).rejects.toThrow(/no such file/);
  });

  test('the header of OpenEXR or DPX comes before the number', async () => {
    expect(await inspect(saved('a.1001.exr', exr(0x0123c555)))).toMatchObject({
      rate: '29.97df',
      timecode: '01:23:45;15',
      userBits: '00000007',
    });
    const dpx = Buffer.alloc(2048, 0xff).fill('SDPX', 0, 4);
    dpx.writeUInt32BE(0x10203004, 1920);
    dpx.writeFloatBE(23.976, 1724);
    expect(await inspect(saved('a.1001.dpx', dpx))).toMatchObject({ rate: '23.976', timecode: '10:20:30:04' });
  });

  test('fuzz: a damaged header is passed over', async () => {
    const folder = scratchFolder();
    await fc.assert(
      fc.asyncProperty(
        damaged(exr(0x01020304)),
        async (file) => (await inspect(saved('a.1.exr', file, folder))).frames === 1,
      ),
    );
  });
});
