import { extname } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../../../engine/counted.js';
import { formatActions } from '../../../engine/cues/action-text.js';
import { type CompiledShow, compileShow } from '../../../engine/cues/compile.js';
import type { Show } from '../../../engine/cues/show.js';
import { filterShow } from '../../../engine/cues/view.js';
import { at, InputError } from '../../../engine/errors.js';
import type { TempoMap } from '../../../engine/music/tempo-map.js';
import { parseSteadyTempo } from '../../../engine/music/tempo-text.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import { writeFileAtomically } from '../../../media/atomic-file.js';
import { type ImportPreview, TIME_UNITS, type TimeUnit } from '../../../media/cues/draft.js';
import { exportCsv, exportJson } from '../../../media/cues/export.js';
import { MAX_MIDI_FILE_BYTES, readMidiFile } from '../../../media/midi-file.js';
import { refuseOwnInput } from '../../../media/same-file.js';
import { readSmallFile } from '../../../media/text/file.js';
import { formatColumns } from '../columns.js';
import { Option } from '../commander.js';
import { numberOption } from '../number-option.js';
import { ShowFile } from '../show-file.js';

interface Options {
  rate?: string;
  unit?: TimeUnit;
  sampleRate?: number;
  tempo?: string;
  edits?: boolean;
  department?: string;
  out?: string;
  force?: boolean;
  strict?: boolean;
  json?: boolean;
}

const EXPORTERS: Readonly<Record<string, (show: Show) => string>> = { '.csv': exportCsv, '.json': exportJson };
const HEADINGS = ['Timecode', 'Position', 'Number', 'Department', 'Name', 'Actions'];

const EXAMPLES = `
Reads CSV and TSV, markers from Reaper, Audition, Premiere, Resolve and Avid, CMX 3600 EDLs, Pro Tools session text,
Audacity labels, MIDI files and TimeKeeper's own shows. Each row that cannot be read is named and left out.

Examples:
  timekeeper cues markers.csv --rate 30
  timekeeper cues reel1.edl --rate 24 --json
  timekeeper cues song.mid --out show.json`;

function tempoMapOf(tempo: string): TempoMap {
  return /^\d[\d.,/ ]*$/.test(tempo)
    ? parseSteadyTempo(tempo)
    : readMidiFile(readSmallFile(tempo, MAX_MIDI_FILE_BYTES)).tempoMap;
}

function jsonLines({ show, cues }: CompiledShow): string {
  const lines = cues.map(({ cue, list, timecode }) => {
    const details = Object.entries({
      ...cue,
      actions: formatActions(cue.actions),
      list: show.lists.length > 1 ? show.lists[list].name : '',
    });
    const filled = details.filter(([key, value]) => key !== 'timecode' && value !== '');
    return JSON.stringify({ timecode, name: cue.name, ...Object.fromEntries(filled) });
  });
  return lines.join('\n');
}

function table({ cues }: CompiledShow): string {
  const rows = cues.map(({ cue, timecode }) => {
    return [
      timecode,
      'position' in cue ? cue.position : '',
      cue.number,
      cue.department,
      cue.name,
      formatActions(cue.actions),
    ];
  });
  return formatColumns(HEADINGS, rows);
}

function summary({ format, show }: ImportPreview, { cues, rate }: CompiledShow): string {
  const songs = show.songs.length > 0 ? ` and ${counted(show.songs.length, 'song')}` : '';
  return `${format}: ${counted(cues.length, 'cue')}${songs} at ${rate.name} fps`;
}

function exporterFor(path: string): (show: Show) => string {
  const exporter = EXPORTERS[extname(path).toLowerCase()];
  if (exporter) return exporter;
  throw new InputError(`--out: ${path} must end in .csv or .json`);
}

function run(path: string, options: Options): void {
  const { unit, edits, sampleRate: sampleRateHz, tempo, out } = options;
  if (sampleRateHz !== undefined && sampleRateHz <= 0) throw new InputError('--sample-rate must be above 0');
  const rate = options.rate === undefined ? undefined : parseRate(options.rate);
  const tempoMap = tempo === undefined ? undefined : at('--tempo', () => tempoMapOf(tempo));
  if (out !== undefined) refuseOwnInput(out, path);
  const file = new ShowFile(path);
  const preview = file.read({ rate, unit, edits, sampleRateHz, tempoMap });
  const compiled = compileShow(preview.show, rate);
  file.warn(preview);
  for (const note of preview.notes) console.error(`note: ${note}`);
  if (preview.show.rate !== compiled.rate.name) {
    console.error(`note: The file counts at ${preview.show.rate} fps; its labels are shown at ${compiled.rate.name}.`);
  }
  if (preview.problems.length > 0 && (options.strict || compiled.cues.length === 0)) {
    throw new InputError(`${path}: ${counted(preview.problems.length, 'row')} could not be read`);
  }
  if (out !== undefined && compiled.cues.length + compiled.songs.length > 0) {
    writeFileAtomically(out, exporterFor(out)(preview.show), { overwrite: options.force });
    console.error(`${summary(preview, compiled)}, written to ${out}`);
    return;
  }
  const shown = filterShow(compiled, options.department ?? '');
  if (shown.cues.length === 0)
    throw new Error(`${path} has no cues${compiled.cues.length > 0 ? ' of that department' : ''}`);
  console.log(options.json ? jsonLines(shown) : `${table(shown)}\n\n${summary(preview, shown)}`);
}

export function define(command: Command): void {
  command
    .description('list the cues in a marker file, spreadsheet or EDL, or convert it to a show')
    .argument('<file>', 'the file, or - for standard input')
    .option('--rate <rate>', "the frame rate (default: the file's own, or the first of 25, 30, 50 and 60 that fits)")
    .addOption(new Option('--unit <unit>', 'what a plain number counts (default: seconds)').choices(TIME_UNITS))
    .option('--sample-rate <hz>', 'for times in samples (default: 48000)', numberOption)
    .option('--tempo <tempo>', 'for times in bars and beats: 120, 96,3/4 or a MIDI file')
    .option('--edits', "take an EDL's edits even if it has markers")
    .option('--department <names>', 'list only these departments, separated by commas')
    .addOption(new Option('--out <file>', 'write the show as .json or .csv').conflicts(['department', 'json']))
    .option('--force', 'replace the file of --out if it exists')
    .option('--strict', 'refuse the file if any row cannot be read')
    .option('--json', 'print a JSON line for each cue')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
