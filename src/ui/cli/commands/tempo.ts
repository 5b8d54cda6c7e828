import type { Command } from 'commander';
import { carryTimecode } from '../../../engine/cues/carry-timecode.js';
import { at } from '../../../engine/errors.js';
import { Conductor } from '../../../engine/music/conductor.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import { Timecode } from '../../../engine/timecode/timecode.js';
import { MAX_MIDI_FILE_BYTES, type MidiFile, readMidiFile } from '../../../media/midi-file.js';
import { readSmallFile } from '../../../media/text/file.js';
import { formatColumns } from '../columns.js';
import { Option } from '../commander.js';
import { numberOption } from '../number-option.js';

interface Options {
  at?: string;
  seconds?: number;
  timecode?: string;
  rate?: string;
  json?: boolean;
}

interface Point {
  position: string;
  seconds: number;
  timecode: string;
  rate: string;
  bpm: number;
  meter: string;
}

const EXAMPLES = `
Bars and beats count from 1, with 960 ticks a quarter note. Seconds run from the file's start; only timecode includes
its SMPTE offset. Without a place, every change of tempo or meter is listed.

Examples:
  timekeeper tempo song.mid
  timekeeper tempo song.mid --at 17:1:0 --json
  timekeeper tempo song.mid --timecode 01:00:32:10 --rate 25`;

function conductorOf({ tempoMap, start }: MidiFile, rate: string | undefined): Conductor {
  const known = rate === undefined ? undefined : parseRate(rate);
  return new Conductor({ tempoMap, rate: known, timecode: start ? carryTimecode(start, known ?? start.rate) : '0' });
}

function pointAt(conductor: Conductor, seconds: number): Point {
  const { tempoMap } = conductor;
  const timecode = conductor.clockToTimecode(Math.round(seconds * 1e9)).wrap();
  const { beats, noteType } = tempoMap.meterAt(tempoMap.secondsToQuarters(seconds));
  return {
    position: tempoMap.secondsToPosition(seconds).toShortString(),
    seconds: Number(seconds.toFixed(9)),
    timecode: timecode.toString(),
    rate: timecode.rate.name,
    bpm: Number(tempoMap.tempoAt(seconds).bpm.toFixed(3)),
    meter: `${beats}/${noteType}`,
  };
}

/** A timecode is taken the short way round midnight from the file's start. */
function secondsOfTimecode({ startTimecode: start }: Conductor, text: string): number {
  const ahead = Timecode.parse(text, start.rate).subtract(start, { round: 'off' }).wrap();
  const behind = ahead.negate().wrap();
  return behind.isBefore(ahead) ? -behind.seconds : ahead.seconds;
}

function instantsAskedFor(conductor: Conductor, options: Options): number[] {
  const { tempoMap } = conductor;
  if (options.at !== undefined) return [tempoMap.positionToSeconds(options.at)];
  if (options.seconds !== undefined) return [options.seconds];
  if (options.timecode !== undefined) return [secondsOfTimecode(conductor, options.timecode)];
  const changes = [...tempoMap.tempos, ...tempoMap.meters].map(
    ({ seconds, quarters }) => seconds ?? tempoMap.quartersToSeconds(quarters ?? 0),
  );
  return [...new Set(changes)].sort((a, b) => a - b);
}

function run(path: string, options: Options): void {
  const bytes = readSmallFile(path, MAX_MIDI_FILE_BYTES);
  const conductor = conductorOf(
    at(path, () => readMidiFile(bytes)),
    options.rate,
  );
  const points = instantsAskedFor(conductor, options).map((seconds) => pointAt(conductor, seconds));
  const heading = ['Position', 'Seconds', `Timecode at ${points[0].rate}`, 'Quarters a minute', 'Meter'];
  const row = (point: Point): string[] => [
    point.position,
    point.seconds.toFixed(6),
    point.timecode,
    `${point.bpm}`,
    point.meter,
  ];
  console.log(
    options.json ? points.map((point) => JSON.stringify(point)).join('\n') : formatColumns(heading, points.map(row)),
  );
}

export function define(command: Command): void {
  command
    .description("convert among bars, seconds and timecode through a MIDI file's tempo map")
    .argument('<file>', 'a Standard MIDI File, or - for standard input')
    .addOption(new Option('--at <position>', 'a place as BAR:BEAT:TICK').conflicts(['seconds', 'timecode']))
    .addOption(new Option('--seconds <number>', 'a place in seconds').argParser(numberOption).conflicts('timecode'))
    .option('--timecode <time>', 'a place in timecode')
    .option('--rate <rate>', "the timecode's rate (default: the file's, or 30)")
    .option('--json', 'print a JSON line for each place')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
