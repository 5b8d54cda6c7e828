// CMX 3600 edit lists. Markers are the cues; in a list without any, each edit is one.
import type { CueDetails } from '../../engine/cues/show.js';
import { InputError } from '../../engine/errors.js';
import { namedColour } from './colours.js';
import { Draft, type ImportOptions } from './draft.js';
import { defaultStyle, frameOfCell, isLabel, rateOfLabels } from './times.js';

interface Entry {
  readonly line: number;
  /** Undefined if the line is broken. */
  readonly time: string | undefined;
  readonly details: { -readonly [Key in keyof CueDetails]?: CueDetails[Key] };
}

const EVENT_START = /^\d{1,6}\s+\S.*?\s(C|D|W\d*|K[BO]?)\s/;
const LOCATOR = /^\*\s*(?:LOC(?:ATOR)?\s*:|(?:LOC|MARKER)\s*:?(?=\s*\d))\s*(\S*)\s*(.*)$/i;
const CLIP_NAME = /^\*?\s*(?:FROM )?CLIP NAME\s*:(.*)$/i;

/** An event ends in source in, source out, record in and record out. */
function recordIn(line: string): string | undefined {
  const times = line
    .split(/\s+/)
    .slice(-4)
    .map((time) => time.replace(/^(\d+:\d\d:\d\d)[.,](\d\d)$/, '$1:$2'));
  return times.length === 4 && times.every(isLabel) ? times[2] : undefined;
}

export function isEdl(text: string): boolean {
  const lines = text.split('\n').map((line) => line.slice(0, 500).trim());
  const hasEvent = lines.some(
    (line) => /^\d{1,6} /.test(line) && EVENT_START.test(line) && recordIn(line) !== undefined,
  );
  return hasEvent || lines.some((line) => /^FCM:/i.test(line) || LOCATOR.test(line));
}

/** Avid and Premiere: `* LOC: time colour text`. */
function locator(line: number, [, time, rest]: string[]): Entry {
  const [word] = rest.split(/\s/, 1);
  const colour = namedColour(word);
  return { line, time, details: { colour, name: rest.slice(colour ? word.length : 0).trim() } };
}

/** Resolve: `note |C:ResolveColorBlue |M:name |D:1`, under an event that gives the time. */
function resolveMarker(line: number, text: string, event: Entry | undefined): Entry {
  const [head, ...rest] = text.split('|M:');
  const [note, colour = ''] = head.split('|C:');
  const name = rest
    .join('|M:')
    .replace(/\|D:\d*$/, '')
    .trim();
  const details = {
    name,
    note: note.replace(/^\*/, '').trim(),
    colour: namedColour(colour.replace('ResolveColor', '').trim()),
  };
  return { line, time: event?.time, details };
}

function scan(text: string): { title: string; edits: Entry[]; markers: Entry[] } {
  const edits: Entry[] = [];
  const markers: Entry[] = [];
  let title = '';
  text.split('\n').forEach((raw, i) => {
    const line = raw.trim();
    const edit = edits.at(-1);
    const [located, clip] = [LOCATOR.exec(line), CLIP_NAME.exec(line)];
    if (located) markers.push(locator(i + 1, located));
    else if (line.includes('|M:')) markers.push(resolveMarker(i + 1, line, edit));
    else if (clip && edit) edit.details.name = clip[1].trim();
    else if (/^TITLE:/i.test(line)) title ||= line.slice('TITLE:'.length).trim();
    else if (/^\d{1,6}\s/.test(line)) {
      const [number, reel] = line.split(/\s+/, 2);
      // The second line of a transition repeats the number.
      if (number !== edit?.details.number)
        edits.push({ line: i + 1, time: recordIn(line), details: { number, name: reel } });
    }
  });
  return { title, edits, markers };
}

export function readEdl(text: string, options: ImportOptions): Draft {
  const { title, edits, markers } = scan(text);
  const entries = markers.length > 0 && !options.edits ? markers : edits;
  // Sources may count differently from the record, so only the times that are used decide the rate.
  const drop = /^\s*DROP/i.test(/^ *FCM:(.*)/im.exec(text)?.[1] ?? '');
  const rate = rateOfLabels(entries.map(({ time }) => time).join(' '), options.rate, drop);
  const draft = new Draft(entries === markers ? 'EDL markers' : 'EDL edits', rate);
  draft.name = title;
  for (const { line, time, details } of entries) {
    draft.row(line, () => {
      if (time === undefined)
        throw new InputError('an event ends in four timecodes: source in and out, record in and out');
      if (!isLabel(time)) throw new InputError('a marker starts with a timecode, as HH:MM:SS:FF');
      draft.add(frameOfCell(time, defaultStyle(rate)), details);
    });
  }
  return draft;
}
