import type { Page, Row, Scene } from './page.js';

function rowWords(row: Row | undefined): string {
  return [row?.label, row?.value, row?.detail].filter(Boolean).join(' ');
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
      if (selected === undefined) return [title, note, ...rows.slice(first, first + 12).map(rowWords)];
      return [title, note, rowWords(rows[selected]), `${selected + 1} of ${rows.length}`];
    }
    case 'entry':
      return [page.title, page.text, page.cursor === undefined ? '' : `Character ${page.cursor + 1}`, page.hint];
    case 'notice':
      return [page.title, page.text, `${page.choices[page.selected] ?? ''}`];
  }
}

/** The scene in words, for a screen reader. */
export function describeScene({ page, toast }: Scene): string {
  return [...pageWords(page), toast].flatMap((words) => (words ? [`${words.replace(/\.$/, '')}.`] : [])).join(' ');
}
