// Everything about an LTC file that is known before it is written. It needs no Node, so a page can use it.
import { InputError, quote } from '../../engine/errors.js';
import { checkSignal, type LtcContent, type LtcSignal, LtcTape } from '../../engine/ltc/library/tape.js';
import { WORD_BITS } from '../../engine/ltc/word.js';
import type { HighRateMode } from '../../engine/ltc/word-builder.js';
import { parseLength, parseStart, rateForStart } from '../../engine/timecode/job-times.js';
import { framesPerDay, frameToLabel, isDroppedLabel, labelToFrame, wrapFrame } from '../../engine/timecode/label.js';
import type { RateLike } from '../../engine/timecode/rate.js';
import { Timecode, type TimecodeLike } from '../../engine/timecode/timecode.js';
import { type WavBits, type WavOutputFormat, wavFileBytes } from '../wav/header.js';
import { speedText, speedXml } from '../wav/speed.js';

export interface LtcFileOptions extends LtcContent, LtcSignal {
  /** Midnight by default. */
  start?: TimecodeLike;
  /** 25 by default. */
  rate?: RateLike;
  /** From `start`; the pre-roll comes on top. */
  duration: TimecodeLike;
  preroll?: TimecodeLike;
  /** 48000 by default. */
  sampleRate?: number;
  /** 16 by default. */
  bits?: WavBits | 16 | 24;
  /** 1 by default. */
  channels?: number;
  /** The one channel, from 1, that carries LTC. By default all do. */
  ltcChannel?: number;
  highRate?: HighRateMode;
}

export interface LtcFilePlan {
  readonly start: Timecode;
  /** The frame at sample 0: the start less the pre-roll. */
  readonly first: Timecode;
  /** The last whole frame. */
  readonly last: Timecode;
  readonly seconds: number;
  readonly samples: number;
  /** The exact size of the file. */
  readonly bytes: number;
  /** A name that says what the file holds. */
  readonly fileName: string;
  /** What the plan was made from, with the rate settled. */
  readonly options: Readonly<LtcFileOptions>;
}

/** A plan, with what only the file's writer needs. */
export interface LtcFileLayout {
  readonly plan: LtcFilePlan;
  readonly format: WavOutputFormat;
  /** `first` as a count of frames from the start's own midnight, so below zero on the day before. */
  readonly firstFrame: number;
}

const MAX_CHANNELS = 64;
const MAX_DAYS = 7;
const SHORT_BIT_SAMPLES = 6;

export function parseBits(bits: string | number): WavBits {
  const name = `${bits}`
    .trim()
    .toLowerCase()
    .replace(/[ -]?bits?|\.0+$/g, '');
  if (name === '16' || name === '24') return name;
  if (/^(32 ?f|f32|(32 ?)?float( ?32)?)$/.test(name)) return '32f';
  throw new InputError(`${quote(`${bits}`)} is not a sample format; use 16, 24 or 32f (float)`);
}

function checkChannels({ channels, ltcChannel }: LtcFileOptions): number {
  const count = channels ?? (ltcChannel === undefined ? 1 : Math.max(2, ltcChannel));
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_CHANNELS)) {
    throw new InputError(`a file has from 1 to ${MAX_CHANNELS} channels, not ${count}`);
  }
  if (ltcChannel === undefined || (Number.isInteger(ltcChannel) && ltcChannel >= 1 && ltcChannel <= count))
    return count;
  throw new InputError(`there is no channel ${ltcChannel} for the LTC; they run from 1 to ${count}`);
}

/** Whole seconds are taken off the label, so that its frames stay as they are at every rate. */
function frameBefore(start: Timecode, preroll: TimecodeLike): number {
  const { rate } = start;
  const real = parseLength(preroll, rate, 'off');
  const inSeconds = typeof preroll === 'string' && !/[f:;]/i.test(preroll) && real.exactSeconds.denominator === 1n;
  if (!inSeconds) return start.frames - real.round('away').frames;
  const counting = { base: rate.base, drop: false };
  const labels = labelToFrame(start.parts, counting) - real.seconds * rate.base;
  const label = frameToLabel(wrapFrame(labels, counting), counting);
  // A label that drop frame skips gives way to the last one before it.
  const frame = isDroppedLabel(label, rate)
    ? labelToFrame({ ...label, frames: rate.base / 15 }, rate) - 1
    : labelToFrame(label, rate);
  return frame + Math.floor(labels / framesPerDay(counting)) * framesPerDay(rate);
}

function wavFormatOf(options: LtcFileOptions, first: Timecode, sampleRate: number): WavOutputFormat {
  // Rounded up, so that the frame which holds the time reference is the first frame.
  const timeReference = first.toSamples(sampleRate, 'ceil');
  const description = `LTC from ${first}\r\n${speedText(first.rate)}\r\n`;
  return {
    sampleRate,
    bits: parseBits(options.bits ?? 16),
    channels: checkChannels(options),
    bext: { description, originator: 'TimeKeeper', timeReference },
    ixml: speedXml(first.rate, timeReference, sampleRate),
  };
}

function fileNameOf(start: Timecode, duration: Timecode, { sampleRate, bits }: WavOutputFormat): string {
  const length = duration.exactSeconds.denominator === 1n ? duration.convert(1) : duration.round('away');
  const facts = [
    start.format().replace(/[:;]/g, '-'),
    `${start.rate.name}fps`.replace('/', '-').replace('dffps', 'df'),
    length.format('units').replace(/ /g, ''),
    `${sampleRate}Hz`,
    bits === '32f' ? 'float' : `${bits}bit`,
  ];
  return `LTC_${facts.join('_')}.wav`;
}

/** Checks the options, and throws an InputError for any that cannot be met. */
export function planLtcFile(options: LtcFileOptions): LtcFilePlan {
  return layOutLtcFile(options).plan;
}

export function layOutLtcFile(options: LtcFileOptions): LtcFileLayout {
  const rate = rateForStart(options.rate, options.start);
  const tape = new LtcTape(rate, options, options.highRate);
  const sampleRate = tape.checkSampleRate(options.sampleRate ?? 48_000);
  checkSignal(options);
  const start = parseStart(options.start ?? '0f', rate);
  const duration = parseLength(options.duration, rate, 'off', sampleRate);
  if (duration.isZero) throw new InputError('the duration must be more than zero');
  const firstFrame = frameBefore(start, options.preroll ?? '0f');
  // However short the duration, the file holds a whole word.
  const shortest = Timecode.fromFrames(
    tape.framesPerWord * (Math.ceil(start.frames / tape.framesPerWord) + 1) - start.frames,
    rate,
  );
  const length = Timecode.max(duration, shortest).next(start.frames - firstFrame);
  if (length.seconds > MAX_DAYS * 86_400) throw new InputError(`a file can last ${MAX_DAYS} days at most`);
  const first = Timecode.fromFrames(firstFrame, rate).wrap();
  // Where a bit is only a few samples long, the closing edge cannot come early, so the file runs on past it.
  const samplesPerBit = sampleRate / tape.wordsPerSecond / WORD_BITS;
  const samples =
    length.toSamples(sampleRate, 'ceil') + (samplesPerBit < SHORT_BIT_SAMPLES ? Math.ceil(samplesPerBit) : 0);
  const format = wavFormatOf(options, first, sampleRate);
  const plan = {
    start,
    first,
    last: first.next(length.frames - 1).wrap(),
    seconds: samples / sampleRate,
    samples,
    bytes: wavFileBytes(format, samples),
    fileName: fileNameOf(start, duration, format),
    options: { ...options, rate },
  };
  return { plan, format, firstFrame };
}
