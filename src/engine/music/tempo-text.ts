// A tempo map as people type it, a change a line: `1 120 4/4`, `17 96 3/4`, `33:3 100 ramp`, `95.5s 140`.
import { at, InputError, quote } from '../errors.js';
import { COMMON_TIME, MusicalPosition } from './position.js';
import type { MeterSection, TempoMapData, TempoSection } from './sections.js';
import { TempoMap } from './tempo-map.js';

type Lock = Pick<MeterSection, 'bar' | 'quarters' | 'seconds'>;

interface Change {
  readonly line: number;
  readonly place: string;
  readonly tempo?: TempoSection;
  readonly meter?: MeterSection;
}

const TOP = /^1([:|]1([:|]0)?)?$/;
const MEASURED = /^(-?[\d.]+(?:e[-+]?\d+)?)([sq])$/;

const onLine = <Result>(line: number, read: () => Result): Result => at(`line ${line}`, read);

function readChange(text: string, line: number): Change {
  const tidied = text
    .toLowerCase()
    .replace(/(\d),(\d)(?!\d*\/)/g, '$1.$2')
    .replace(/\b(bar|bpm)\b|(?<=\d)bpm|[,;]|:\s/g, ' ');
  const [place, ...words] = tidied.trim().split(/\s+/);
  const found: { bpm?: number; noteType?: number; ramp?: true } = {};
  let meter: MeterSection | undefined;
  for (const word of words) {
    const [beats, noteType] = word.split('/').map(Number);
    if (/^\d+\/\d+$/.test(word) && !meter) meter = { beats, noteType };
    else if (/^[\d.]+$/.test(word) && found.bpm === undefined) found.bpm = Number(word);
    else if (word.startsWith('note=')) found.noteType = Number(word.slice('note='.length));
    else if (word === 'ramp') found.ramp = true;
    else throw new InputError(`${quote(word)} is not a tempo such as 120, a meter such as 3/4, or "ramp"`);
  }
  const { bpm, ...rest } = found;
  if (bpm === undefined && (!meter || Object.keys(rest).length > 0))
    throw new InputError('give a bar, then a tempo, a meter or both, as in "1 120 4/4"');
  return { line, place, tempo: bpm === undefined ? undefined : { bpm, ...rest }, meter };
}

function lockOf(place: string, ofPosition: (position: MusicalPosition) => Lock): Lock {
  const [, amount, unit] = MEASURED.exec(place) ?? [];
  if (unit) return { [unit === 's' ? 'seconds' : 'quarters']: Number(amount) };
  return ofPosition(MusicalPosition.parse(place));
}

function sectionsOf<Section extends TempoSection | MeterSection>(
  changes: readonly Change[],
  sectionOf: (change: Change) => Section | undefined,
  first: Section,
  ofPosition: (position: MusicalPosition) => Lock,
): Section[] {
  const sections = [first];
  for (const change of changes) {
    const section = sectionOf(change);
    if (section && TOP.test(change.place)) sections[0] = section;
    else if (section) sections.push({ ...section, ...onLine(change.line, () => lockOf(change.place, ofPosition)) });
  }
  return sections;
}

function barLock({ bar, beat, tick }: MusicalPosition): Lock {
  if (beat !== 1 || tick !== 0) throw new InputError('a meter starts a bar');
  return { bar };
}

/** Bars without regard to tempo. Null if a meter is locked to audio time, since the tempos then move its bar. */
function barsOf(meters: readonly MeterSection[]): TempoMap | null {
  return meters.some(({ seconds }) => seconds !== undefined) ? null : new TempoMap({ meters });
}

/** One tempo and meter for a whole piece, such as `120` or `96 3/4`. */
export function parseSteadyTempo(text: string): TempoMap {
  const { tempo, meter } = readChange(`1 ${text}`, 1);
  return new TempoMap({ tempos: tempo && [tempo], meters: meter && [meter] });
}

/** Null for a text without any change. Throws an InputError that names the line. */
export function parseTempoText(text: string, startSeconds: number): TempoMapData | null {
  const changes = text
    .split('\n')
    .flatMap((line, i) => (line.trim() ? [onLine(i + 1, () => readChange(line, i + 1))] : []));
  if (changes.length === 0) return null;
  for (const { line, tempo, meter } of changes)
    onLine(line, () => new TempoMap({ tempos: tempo && [tempo], meters: meter && [meter] }));
  const meters = sectionsOf(changes, ({ meter }) => meter, COMMON_TIME, barLock);
  const bars = barsOf(meters);
  const tempos = sectionsOf(
    changes,
    ({ tempo }) => tempo,
    { bpm: 120 },
    (position) => {
      if (!bars) throw new InputError('with a meter placed in seconds, place tempos in seconds or quarters, as 64q');
      return { quarters: bars.positionToQuarters(position) };
    },
  );
  return new TempoMap({ startSeconds, tempos, meters }).toJSON();
}

function placeOf({ bar, quarters, seconds }: Lock, bars: TempoMap | null): string {
  if (seconds !== undefined) return `${seconds}s`;
  if (quarters === undefined) return bar === 1 ? '0q' : String(bar ?? 1);
  const position = bars?.quartersToPosition(quarters).toShortString();
  const isExact = position && quarters > 0 && bars?.positionToQuarters(position) === quarters;
  return isExact ? position.replace(/^(\d+(?::\d+)??)(?::1)?:0$/, '$1') : `${quarters}q`;
}

export function formatTempoText({ startSeconds, tempos, meters }: TempoMapData): string {
  const map = new TempoMap({ startSeconds, tempos, meters });
  const bars = barsOf(meters);
  const quartersOf = ({ bar, quarters, seconds }: Lock): number =>
    quarters ?? (seconds === undefined ? map.positionToQuarters(String(bar ?? 1)) : map.secondsToQuarters(seconds));
  const entries = [
    ...tempos.map((tempo) => {
      const words = [tempo.bpm, tempo.noteType && `note=${tempo.noteType}`, tempo.ramp && 'ramp'].filter(Boolean);
      return { at: quartersOf(tempo), place: placeOf(tempo, bars), words: words.join(' '), isMeter: false };
    }),
    ...meters.map((meter) => {
      return {
        at: quartersOf(meter),
        place: placeOf(meter, null),
        words: `${meter.beats}/${meter.noteType}`,
        isMeter: true,
      };
    }),
  ].sort((a, b) => a.at - b.at);
  const lines = entries.map(({ place, words, isMeter }, i) => {
    const before = entries[i - 1];
    return isMeter && before?.place === place && !before.isMeter ? ` ${words}` : `\n${place}  ${words}`;
  });
  return lines.join('').trim();
}
