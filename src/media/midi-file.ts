// The tempo map, SMPTE offset and markers of a Standard MIDI File.
import { type MidiData, type MidiEvent, type MidiHeader, type MidiSmpteOffsetEvent, parseMidi } from 'midi-file';
import { InputError, messageOf } from '../engine/errors.js';
import { COMMON_TIME, type Meter } from '../engine/music/position.js';
import { TempoMap } from '../engine/music/tempo-map.js';
import { labelToFrame, nearestValidLabel } from '../engine/timecode/label.js';
import { framesPerSecond, parseRate, RATES, type Rate } from '../engine/timecode/rate.js';
import { Timecode } from '../engine/timecode/timecode.js';
import { decodeFragments } from './text/decode.js';
import { checkSize } from './text/file.js';

export const MAX_MIDI_FILE_BYTES = 8 * 2 ** 20;

interface MidiMarker {
  readonly name: string;
  readonly seconds: number;
  /** Null in a file that counts SMPTE time rather than beats. */
  readonly quarters: number | null;
}

export interface MidiFile {
  /** Its seconds run from the file's start. */
  readonly tempoMap: TempoMap;
  /** The timecode of the file's start, if it has an SMPTE offset or counts SMPTE time. */
  readonly start: Timecode | null;
  /** Marker and cue-point events, in time order. */
  readonly markers: readonly MidiMarker[];
  readonly lengthSeconds: number;
  readonly hasNotes: boolean;
}

interface Timed {
  readonly tick: number;
  readonly event: MidiEvent;
}

const DEFAULT_MICROSECONDS_PER_QUARTER = 500_000;
const CHUNK_HEADER_BYTES = 8;
const END_OF_TRACK = Uint8Array.of(0xff, 0x2f, 0);
const NO_SEQUENCE_NUMBER = Uint8Array.of(0, 0xff, 0, 0);
const KEPT_EVENTS = new Set(['setTempo', 'timeSignature', 'smpteOffset', 'marker', 'cuePoint']);
const DEFAULT_EVENTS: readonly MidiEvent[] = [
  { deltaTime: 0, type: 'setTempo', microsecondsPerBeat: DEFAULT_MICROSECONDS_PER_QUARTER },
  { deltaTime: 0, type: 'timeSignature', numerator: 4, denominator: 4, metronome: 24, thirtyseconds: 8 },
];

/** The header may stand behind a RIFF or MacBinary wrapper. */
function headerOffset(bytes: Uint8Array): number {
  return Buffer.from(bytes.subarray(0, 140)).indexOf('MThd\0\0\0');
}

export function isMidiFile(bytes: Uint8Array): boolean {
  return headerOffset(bytes) >= 0;
}

/** Without what sequencers write and the parser refuses: padding after the end, and a sequence number of no length. */
function plainTrack(chunk: Buffer): Buffer {
  const end = chunk.lastIndexOf(END_OF_TRACK) + END_OF_TRACK.length;
  const isPadded = end > CHUNK_HEADER_BYTES && chunk.subarray(end).every((byte) => byte === 0);
  const body = chunk.subarray(CHUNK_HEADER_BYTES, isPadded ? end : undefined);
  const events = body.subarray(body.subarray(0, 4).equals(NO_SEQUENCE_NUMBER) ? 4 : 0);
  const track = Buffer.concat([chunk.subarray(0, CHUNK_HEADER_BYTES), events]);
  track.writeUInt32BE(events.length, 4);
  return track;
}

/** The header and tracks alone: the standard has readers skip other chunks, which the parser refuses. */
function standardChunks(file: Buffer): Buffer {
  const chunks: Buffer[] = [];
  const start = headerOffset(file);
  const trackCount = file.length < start + 14 ? 1 : file.readUInt16BE(start + 10);
  for (let at = start; chunks.length <= trackCount; ) {
    const end = at + CHUNK_HEADER_BYTES + (at + CHUNK_HEADER_BYTES <= file.length ? file.readUInt32BE(at + 4) : 0);
    if (end > file.length) {
      throw new InputError(`the MIDI file is cut short, in track ${Math.max(1, chunks.length)} of ${trackCount}`);
    }
    if (at === start) chunks.push(file.subarray(at, end));
    else if (file.toString('latin1', at, at + 4) === 'MTrk') chunks.push(plainTrack(file.subarray(at, end)));
    at = end;
  }
  return Buffer.concat(chunks);
}

function parse(bytes: Uint8Array): MidiData {
  if (!isMidiFile(bytes)) throw new InputError('this is not a Standard MIDI File');
  checkSize('the MIDI file', bytes.length, MAX_MIDI_FILE_BYTES);
  const chunks = standardChunks(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  try {
    return parseMidi(chunks);
  } catch (error) {
    throw new InputError(`the MIDI file is damaged: ${messageOf(error)}`);
  }
}

/** The tracks of formats 0 and 1 play together. Those of format 2 are separate pieces, and play in turn. */
function mergeTracks({ header, tracks }: MidiData): { events: Timed[]; lastTick: number } {
  const events: Timed[] = [];
  let lastTick = 0;
  for (const track of tracks) {
    let tick = header.format === 2 ? lastTick : 0;
    if (header.format === 2) events.push(...DEFAULT_EVENTS.map((event) => ({ tick, event })));
    for (const event of track) {
      if (event.deltaTime < 0) throw new InputError('the MIDI file is damaged: a delta time is too long');
      tick += event.deltaTime;
      if (event.type === 'endOfTrack') break;
      if (KEPT_EVENTS.has(event.type)) events.push({ tick, event });
    }
    lastTick = Math.max(lastTick, tick);
  }
  return { events: events.sort((a, b) => a.tick - b.tick), lastTick };
}

function smpteRate(code: number): Rate {
  return code === 29 ? RATES['29.97df'] : parseRate(String(code));
}

type Place = { quarters: number } | { seconds: number };

function placerOf({ ticksPerBeat, framesPerSecond: code, ticksPerFrame }: MidiHeader): (tick: number) => Place {
  if (ticksPerBeat) return (tick) => ({ quarters: tick / ticksPerBeat });
  if (!code || !ticksPerFrame) throw new InputError('the MIDI file is damaged: its header gives no length of a tick');
  const ticksPerSecond = ticksPerFrame * framesPerSecond(smpteRate(code));
  return (tick) => ({ seconds: tick / ticksPerSecond });
}

function tempoMapOf(events: Timed[], place: (tick: number) => Place): TempoMap {
  // Keyed by tick, so that the last event at a tick stands.
  const tempos = new Map([[0, { bpm: 60e6 / DEFAULT_MICROSECONDS_PER_QUARTER }]]);
  const meters = new Map<number, Meter>([[0, COMMON_TIME]]);
  let meter = COMMON_TIME;
  for (const { tick, event } of events) {
    if (event.type === 'setTempo' && event.microsecondsPerBeat > 0) {
      tempos.set(tick, { bpm: 60e6 / event.microsecondsPerBeat });
    } else if (event.type === 'timeSignature' && event.numerator > 0) {
      // Sequencers restate the meter freely, and that starts no new bar.
      if (event.numerator === meter.beats && event.denominator === meter.noteType) continue;
      meter = { beats: event.numerator, noteType: event.denominator };
      meters.set(tick, meter);
    }
  }
  const locked = <Section extends object>(sections: Map<number, Section>): Section[] =>
    Array.from(sections, ([tick, section]) => (tick === 0 ? section : { ...section, ...place(tick) }));
  return new TempoMap({ tempos: locked(tempos), meters: locked(meters) });
}

function startOf(events: Timed[], header: MidiHeader): Timecode | null {
  const offset = events.find(({ event }) => event.type === 'smpteOffset')?.event as MidiSmpteOffsetEvent | undefined;
  if (!offset) return header.framesPerSecond ? Timecode.fromFrames(0, smpteRate(header.framesPerSecond)) : null;
  const rate = smpteRate(offset.frameRate);
  const label = { hours: offset.hour, minutes: offset.min, seconds: offset.sec, frames: offset.frame };
  const hundredths = labelToFrame(nearestValidLabel(label, rate), rate) * 100 + offset.subFrame;
  if (Number.isNaN(hundredths)) throw new InputError('the MIDI file is damaged: its SMPTE offset is cut short');
  return Timecode.fromFrames(`${hundredths}/100`, rate, { round: 'off' }).wrap();
}

export function readMidiFile(bytes: Uint8Array): MidiFile {
  const data = parse(bytes);
  const place = placerOf(data.header);
  const { events, lastTick } = mergeTracks(data);
  const tempoMap = tempoMapOf(events, place);
  const timeOf = (at: Place): Omit<MidiMarker, 'name'> =>
    'seconds' in at ? { ...at, quarters: null } : { ...at, seconds: tempoMap.quartersToSeconds(at.quarters) };
  const marks = events.flatMap(({ tick, event }) => ('text' in event ? [{ tick, text: event.text }] : []));
  const names = decodeFragments(marks.map(({ text }) => Buffer.from(text, 'latin1')));
  return {
    tempoMap,
    start: startOf(events, data.header),
    markers: marks.map(({ tick }, i) => ({ name: names[i].replaceAll('\0', '').trim(), ...timeOf(place(tick)) })),
    lengthSeconds: timeOf(place(lastTick)).seconds,
    hasNotes: data.tracks.some((track) => track.some(({ type }) => type === 'noteOn')),
  };
}
