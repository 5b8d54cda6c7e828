import { SYMBOLS } from './draw/glyphs.js';
import type { Page, Row, Scene } from './page.js';

const SPOKEN: Readonly<Record<string, string>> = {
  [SYMBOLS.warning]: 'Warning:',
  [SYMBOLS.lost]: 'Error:',
  [SYMBOLS.play]: 'Go:',
  [SYMBOLS.end]: ' (end)',
  [SYMBOLS.delete]: ' (delete)',
  '✓': '(chosen)',
  '›': '',
};

function spoken(text: string): string {
  return [...text]
    .map((character) => SPOKEN[character] ?? character)
    .join('')
    .replace(/\s+/g, ' ')
    .trim();
}

function rowWords(row: Row | undefined): string {
  return [row?.label, row?.value, row?.aside, row?.detail].filter(Boolean).join(' ');
}

function pageWords(page: Page): (string | undefined)[] {
  switch (page.kind) {
    case 'readout':
      return [
        page.badge.text,
        page.digits,
        page.note,
        ...[page.caption, page.alert, page.footer, ...page.fields].map(rowWords),
      ];
    case 'compare':
      return [page.title, ...page.readouts.map((row) => `${rowWords(row)} ${row.digits}`), rowWords(page.summary)];
    case 'list': {
      const { title, note, rows, selected, first = 0 } = page;
      if (selected === undefined || page.pinned) return [title, note, ...rows.slice(first, first + 12).map(rowWords)];
      return [title, note, rowWords(rows[selected]), `${selected + 1} of ${rows.length}`];
    }
    case 'entry':
      return [page.title, page.cells.join(''), page.cursor === undefined ? '' : `Place ${page.cursor + 1}`, page.hint];
    case 'notice':
      return [page.title, page.text, `${page.choices[page.selected] ?? ''}`];
  }
}

/** The scene in words, for a screen reader. */
export function describeScene({ page, toast }: Scene): string {
  return [...pageWords(page), toast]
    .map((words) => words && spoken(words))
    .flatMap((words) => (words ? [`${words.replace(/\.$/, '')}.`] : []))
    .join(' ');
}
