// Tables of cues: a spreadsheet's, Reaper's, Audition's, Premiere's, Resolve's, Avid's and our own.
import { parseActions } from '../../engine/cues/action-text.js';
import { checkSong, checkSongTable, songMapsOf } from '../../engine/cues/check-show.js';
import { checkCount, textOf } from '../../engine/cues/checks.js';
import { carryFrame, labelOfTime } from '../../engine/cues/labels.js';
import { type CueDetails, type CueTime, DEFAULT_LIST_NAME, NO_OFFSET, SHOW_LIMITS } from '../../engine/cues/show.js';
import { at, InputError, messageOf, quote } from '../../engine/errors.js';
import { MusicalPosition, quartersPerBeat, TICKS_PER_QUARTER } from '../../engine/music/position.js';
import { parseRate, type Rate } from '../../engine/timecode/rate.js';
import { unguardCell } from '../text/csv.js';
import type { Row, Table } from '../text/table.js';
import { parseColour } from './colours.js';
import { BARS, type Columns, findColumns, type Role, unitOfHeading } from './columns.js';
import { Draft, type ImportOptions } from './draft.js';
import {
  decimalMarkOf,
  defaultStyle,
  frameOfCell,
  hasDoubtfulMark,
  isLabel,
  plainTime,
  rateOfLabels,
  type TimeStyle,
} from './times.js';

const SECONDS_PER_DAY = 86_400;
const IMPLIED_SONG = 'Song';
const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

/** Audition's time formats: `decimal`, `44100 Hz`, `25 fps`, `29.97 fps drop`, `CD 75 fps`. */
function styleOfFormat(format: string): Partial<TimeStyle> {
  const hertz = /(\d+) ?Hz/i.exec(format);
  if (hertz) return { unit: 'samples', sampleRateHz: Number(hertz[1]) };
  if (/samples/i.test(format)) return { unit: 'samples' };
  const speed = /(\d+(?:[.,]\d+)?) ?fps/i.exec(format);
  if (!speed) return {};
  const drop = /drop|\bdf\b/i.test(format) && !/non/i.test(format);
  return { rate: parseRate(`${speed[1]}${drop ? 'df' : ''}`), unit: 'frames', threeFields: 'no hours' };
}

class SheetReader {
  readonly draft: Draft;
  private readonly columns: Columns;
  private readonly style: TimeStyle;
  private readonly timeKey: string;

  constructor(
    private readonly table: Table,
    private readonly options: ImportOptions,
  ) {
    checkCount('rows', table.rows.length, SHOW_LIMITS.cues + SHOW_LIMITS.songs);
    this.columns = findColumns(table);
    if (this.columns.time === undefined && this.columns.bars === undefined && table.rows.length > 0) {
      throw new InputError('no column of times was found; give one the heading Timecode, Time or Start');
    }
    this.timeKey = table.columns[this.columns.time ?? -1] ?? '';
    const times = table.rows.map((row) => plainTime(this.cell(row, 'time')));
    this.draft = new Draft(this.formatName(), this.firstRate() ?? rateOfLabels(times.join(' '), options.rate));
    this.style = this.styleOf(times);
  }

  read(): Draft {
    const { draft, table } = this;
    const isSong = (row: Row): boolean => this.cell(row, 'kind').toLowerCase() === 'song';
    for (const row of table.rows.filter(isSong)) draft.row(row.line, () => this.readSong(row));
    checkSongTable(draft.songs, draft.rate);
    draft.songMaps = songMapsOf(draft.songs);
    for (const row of table.rows) if (!isSong(row)) draft.row(row.line, () => this.readCue(row));
    return draft;
  }

  private cell({ cells }: Row, role: Role): string {
    const column = this.columns[role];
    return column === undefined ? '' : unguardCell(cells[column] ?? '');
  }

  private formatName(): string {
    if (this.columns.timeFormat !== undefined) return 'Audition markers';
    return this.table.columns.join().startsWith('#,name,start') ? 'Reaper markers' : 'Spreadsheet';
  }

  private statedStyle(row: Row): Partial<TimeStyle> {
    const rate = this.cell(row, 'rate');
    const format = this.cell(row, 'timeFormat');
    if (rate) return { rate: parseRate(rate) };
    return format ? styleOfFormat(format) : {};
  }

  private firstRate(): Rate | undefined {
    const row = this.table.rows.find(
      (row) => /^\d/.test(this.cell(row, 'rate')) || /fps/i.test(this.cell(row, 'timeFormat')),
    );
    return row && at(`line ${row.line}`, () => this.statedStyle(row).rate);
  }

  private styleOf(times: string[]): TimeStyle {
    const { options, draft, timeKey } = this;
    const unit = options.unit ?? unitOfHeading(timeKey);
    const wholeNumbers = times.every((time) => !/\d/.test(time) || /^\d+$/.test(time));
    const tooLate = times.find((time) => Number(time) >= SECONDS_PER_DAY && !this.isBareLabel(time));
    if (!unit && wholeNumbers && tooLate && this.columns.timeFormat === undefined) {
      throw new InputError(`the time ${tooLate} is too large for seconds; give its unit: ms, frames or samples`);
    }
    const decimalMark = decimalMarkOf(times, unit ?? 'seconds');
    const grouped = times.find((time) => hasDoubtfulMark(time) && !time.includes(decimalMark));
    if (grouped) draft.notes.add(`The mark in ${grouped} was taken to separate thousands.`);
    return {
      ...defaultStyle(draft.rate),
      unit: unit ?? 'seconds',
      sampleRateHz: options.sampleRateHz ?? 48_000,
      decimalMark,
      threeFields: times.some(isLabel) || this.namesTimecode() ? 'no frames' : 'clock',
    };
  }

  private namesTimecode(): boolean {
    return /timecode|^tc|tc$|smpte/.test(this.timeKey);
  }

  /** Typed without colons, and a spreadsheet may have dropped the first zero. */
  private isBareLabel(time: string): boolean {
    return this.options.unit === undefined && (this.namesTimecode() ? /^\d{7,8}$/ : /^0\d{7}$/).test(time);
  }

  private frameOf(time: string, row: Row): number {
    const style = { ...this.style, ...this.statedStyle(row) };
    const text =
      this.isBareLabel(time) && style.unit === 'seconds' ? time.padStart(8, '0').replace(/..(?!$)/g, '$&:') : time;
    if (style.threeFields !== 'no hours' && /^\d+:\d+:\d+$/.test(text)) {
      this.draft.notes.add('Times with three fields were read as hours, minutes and seconds.');
    }
    return carryFrame(frameOfCell(text, style), style.rate, this.draft.rate);
  }

  private readSong(row: Row): void {
    const [start, end] = (['time', 'end'] as const).map((role) =>
      this.draft.label(this.frameOf(plainTime(this.cell(row, role)), row)),
    );
    let tempoMap: unknown;
    try {
      tempoMap = JSON.parse(this.cell(row, 'tempoMap') || 'null');
    } catch (error) {
      throw new InputError(`its tempo map is not JSON: ${messageOf(error)}`);
    }
    const song = { name: this.cell(row, 'name'), start, end, offset: this.cell(row, 'offset') || NO_OFFSET, tempoMap };
    this.draft.songs.push(checkSong(song, this.draft.rate));
  }

  /** Bars in a file without songs belong to one that starts at midnight, with the tempo map that was given. */
  private inImpliedSong(text: string): CueTime {
    const { draft } = this;
    const { tempoMap } = this.options;
    if (!tempoMap) {
      throw new InputError(
        `${quote(text)} is in bars and beats, and the file has no tempo; give one, or export it with times`,
      );
    }
    if (draft.songs.length === 0) {
      const [start, end] = [0, -1].map((frame) => labelOfTime(frame, draft.rate));
      draft.songs.push({ name: IMPLIED_SONG, start, end, offset: NO_OFFSET, tempoMap: tempoMap.toJSON() });
      draft.songMaps = songMapsOf(draft.songs);
    }
    if (!text.includes('.')) return { song: IMPLIED_SONG, position: text };
    // Reaper counts hundredths of a beat.
    const [bar, beat, hundredths = 0] = text.split('.').map(Number);
    const meter = tempoMap.meterAt(tempoMap.positionToQuarters(new MusicalPosition(bar)));
    const ticks = (hundredths / 100) * quartersPerBeat(meter) * TICKS_PER_QUARTER;
    return { song: IMPLIED_SONG, position: `${bar}:${beat}:${Math.round(ticks)}` };
  }

  private timeOf(row: Row): number | CueTime {
    const [time, bars, song] = [plainTime(this.cell(row, 'time')), this.cell(row, 'bars'), this.cell(row, 'song')];
    if (bars && song) return { song, position: bars };
    const inBars = BARS.test(time) && !/^\d\d\.\d\d\.\d\d$/.test(time);
    if (inBars || /bars/i.test(this.cell(row, 'timeFormat')))
      return this.inImpliedSong(
        time.replace(/^(\d+):(\d+)\.(\d+)$/, (_, bar, beat, part) => `${bar}.${beat}.${(part * 100) / 16}`),
      );
    if (time) return this.frameOf(time, row);
    if (bars) return this.inImpliedSong(bars);
    throw new InputError('it has no time');
  }

  private detailsOf(row: Row): CueDetails {
    const colour = parseColour(this.cell(row, 'colour'));
    if (colour === undefined) this.draft.notes.add('Colours that are neither names nor hex digits were left out.');
    return {
      number: this.cell(row, 'number'),
      name: this.cell(row, 'name'),
      department: this.cell(row, 'department'),
      colour: colour ?? '',
      note: this.cell(row, 'note'),
      actions: parseActions(textOf(this.cell(row, 'actions'), 'actions', 4 * SHOW_LIMITS.noteLength)),
    };
  }

  private readCue(row: Row): void {
    if (row === this.table.rows.at(-1) && TOTAL.test(row.cells[0])) throw new InputError('it is a total, not a cue');
    const list = this.columns.list === undefined ? '' : textOf(this.cell(row, 'list'), 'list', SHOW_LIMITS.nameLength);
    this.draft.add(this.timeOf(row), this.detailsOf(row), list || DEFAULT_LIST_NAME);
  }
}

export function readSpreadsheet(table: Table, options: ImportOptions): Draft {
  // A header in words that are not known is still not a cue.
  const [first] = table.rows;
  const unknownHeader = !table.header && table.rows.length > 1 && !first.cells.some((cell) => /\d/.test(cell));
  const draft = new SheetReader(unknownHeader ? { ...table, rows: table.rows.slice(1) } : table, options).read();
  if (unknownHeader) draft.notes.add(`Line ${first.line} was taken for a heading.`);
  return draft;
}
