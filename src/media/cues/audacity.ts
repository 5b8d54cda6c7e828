// Audacity's labels: start, end and text, between tabs. Nothing is quoted, and seconds may have a decimal comma.
import { InputError } from '../../engine/errors.js';
import { RATES } from '../../engine/timecode/rate.js';
import { Draft, type ImportOptions } from './draft.js';
import { defaultStyle, frameOfCell } from './times.js';

const LABEL = /^ *(-?\d+(?:[.,]\d+)?) *\t *-?\d+(?:[.,]\d+)? *(?:\t(.*))?$/;

export function isAudacity(text: string): boolean {
  // The decimals tell a start from a cue's number in a table without a header.
  const first = /^ *-?\d+[.,]\d{4,} *\t *-?\d+[.,]\d+ *(\t|$)/m.exec(text);
  return first !== null && !/(start|begin|time)[^\t\n]*\t/i.test(text.slice(0, first.index));
}

export function readAudacity(text: string, options: ImportOptions): Draft {
  const draft = new Draft('Audacity labels', options.rate ?? RATES[25]);
  const style = defaultStyle(draft.rate);
  text.split('\n').forEach((line, i) => {
    // A line that starts with a backslash holds the frequencies of the label above.
    if (line.trim() === '' || line.startsWith('\\')) return;
    draft.row(i + 1, () => {
      const match = LABEL.exec(line);
      if (!match) throw new InputError('a label has a start, an end and a text, with tabs between them');
      draft.add(frameOfCell(match[1].replace(',', '.'), style), { name: match[2]?.trim() });
    });
  });
  return draft;
}
