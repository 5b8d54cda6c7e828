// Lists, entries and notices, which differ between the displays only by their look and the room that they get.
import type { EntryPage, ListPage, NoticePage, Row } from '../page.js';
import { inset, type Rect } from './canvas.js';
import type { Font } from './font.js';
import { BLACK, band, type Look, type Surface, trim } from './look.js';
import { drawParagraph, drawPlate, drawRow } from './widgets.js';

const MAX_DETAIL_LINES = 9;

function detailLines({ detail }: Row, look: Look, width: number): string[] {
  return detail ? look.small.wrap(detail, width, MAX_DETAIL_LINES) : [];
}

/** The selected row stays in the middle, except near the ends. Rows with details vary in height, and just scroll. */
function firstShown({ rows, selected, pinned, first = 0 }: ListPage, capacity: number): number {
  const wanted = selected === undefined || pinned ? first : selected - Math.floor((capacity - 1) / 2);
  return rows.some(({ detail }) => detail) ? first : Math.max(0, Math.min(wanted, rows.length - capacity));
}

function drawScrollBar({ canvas, look }: Surface, rect: Rect, first: number, shown: number, total: number): void {
  const track = trim(rect, rect.width - look.rule, 0);
  const height = Math.max(2 * look.padding, Math.round((rect.height * shown) / total));
  canvas.fill(track, look.track);
  canvas.fill(band(track, Math.round(((rect.height - height) * first) / (total - shown)), height), look.colours.dim);
}

export function drawList(surface: Surface, page: ListPage, rect: Rect): void {
  const { canvas, look } = surface;
  const area = trim(rect, 0, 2 * look.rule);
  const words = inset(area, look.padding, 0);
  const first = firstShown(page, Math.floor(rect.height / look.rowHeight));
  let [index, down] = [first, 0];
  for (; index < page.rows.length && down + look.rowHeight <= rect.height; index++) {
    const row = page.rows[index];
    const lines = detailLines(row, look, words.width);
    if (index > first && lines.length > 0 && down + look.rowHeight + look.lineHeight > rect.height) break;
    const selected = index === page.selected;
    if (selected) canvas.plate(band(area, down, look.rowHeight), look.colours[row.tone ?? 'accent']);
    drawRow(surface, row, band(words, down, look.rowHeight), selected ? BLACK : undefined);
    down += look.rowHeight;
    const height = Math.min(lines.length * look.lineHeight, rect.height - down);
    if (row.detail && height >= look.lineHeight)
      drawParagraph(surface, row.detail, look.small, 'plain', band(words, down, height));
    down += height;
  }
  if (!page.pinned && index - first < page.rows.length)
    drawScrollBar(surface, rect, first, index - first, page.rows.length);
}

function cellWidth(cell: string, font: Font): number {
  const { width, gap } = font.style;
  const least = /^[:;.]$/.test(cell) ? 0 : width;
  return Math.max(least, font.widthOf(cell)) + Math.max(gap, 2);
}

/** In the largest font that holds it; failing that, the part round the cursor. */
export function drawEntryCells({ canvas, look }: Surface, { cells, cursor }: EntryPage, rect: Rect): void {
  const widthIn = (font: Font, part: readonly string[]): number =>
    part.reduce((sum, cell) => sum + cellWidth(cell, font), 0);
  const fitting = look.entry.find((font) => widthIn(font, cells) <= rect.width);
  const font = fitting ?? look.entry[look.entry.length - 1];
  if (cursor === undefined) {
    canvas.text(cells.join(''), font, look.colours.accent, rect, 'centre');
    return;
  }
  const capacity = fitting ? cells.length : Math.floor(rect.width / cellWidth('0', font));
  const first = Math.max(0, Math.min(cursor - Math.floor(capacity / 2), cells.length - capacity));
  const shown = cells.slice(first, first + capacity);
  const line = inset(rect, 0, Math.max(0, Math.floor((rect.height - 1.8 * font.style.height) / 2)));
  let x = rect.x + Math.floor((rect.width - widthIn(font, shown)) / 2);
  shown.forEach((cell, i) => {
    const place = { ...line, x, width: cellWidth(cell, font) };
    const current = first + i === cursor;
    if (current) canvas.plate(place, look.colours.accent);
    canvas.text(cell, font, current ? BLACK : look.colours.plain, place, 'centre');
    x += place.width;
  });
}

export function drawNotice(surface: Surface, page: NoticePage, rect: Rect): void {
  const { canvas, look } = surface;
  const buttonHeight = page.choices.length > 0 ? look.text.style.height + 2 * look.padding + look.rule : 0;
  const words = band(inset(rect, look.padding, 0), 0, rect.height - buttonHeight);
  const roomy = look.text.wrap(page.text, words.width, 99).length * look.rowHeight <= words.height;
  drawParagraph(surface, page.text, roomy ? look.text : look.small, 'plain', words);
  const width = Math.floor(rect.width / 2);
  const left = rect.x + Math.floor((rect.width - width * page.choices.length) / 2);
  page.choices.forEach((choice, i) => {
    const slot = { x: left + i * width, y: rect.y + words.height, width, height: buttonHeight };
    const button = inset(slot, look.padding, 0);
    const selected = i === page.selected;
    canvas.text(
      choice,
      look.text,
      drawPlate(surface, button, selected ? page.tone : 'dim', selected),
      button,
      'centre',
    );
  });
}
