// Lists, entries and notices, which differ between the displays only by their look and the room that they get.
import type { EntryPage, ListPage, NoticePage, Row } from '../page.js';
import { inset, type Rect } from './canvas.js';
import { BLACK, band, type Look, type Surface, trim } from './look.js';
import { drawParagraph, drawPlate, drawRow } from './widgets.js';

const MAX_DETAIL_LINES = 4;

function detailLines({ detail }: Row, look: Look, width: number): string[] {
  return detail ? look.small.wrap(detail, width, MAX_DETAIL_LINES) : [];
}

/** The selected row stays in the middle, except near the ends. */
function firstShown({ rows, selected, first = 0 }: ListPage, capacity: number): number {
  if (selected === undefined) return first;
  return Math.max(0, Math.min(selected - Math.floor((capacity - 1) / 2), rows.length - capacity));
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
  if (index - first < page.rows.length) drawScrollBar(surface, rect, first, index - first, page.rows.length);
}

/** In the largest font that holds it; failing that, the part round the cursor. */
export function drawEntryText({ canvas, look }: Surface, { text, cursor }: EntryPage, rect: Rect): void {
  const characters = [...text];
  const cellOf = (font: Look['text'], character: string): number =>
    font.style.gap + (/[:;.]/.test(character) ? font.widthOf(character) + font.style.gap : font.style.width);
  const widthIn = (font: Look['text'], part: string[]): number => part.reduce((sum, c) => sum + cellOf(font, c), 0);
  const font = look.entry.find((each) => widthIn(each, characters) <= rect.width) ?? look.entry[look.entry.length - 1];
  if (cursor === undefined) {
    canvas.text(text, font, look.colours.accent, rect, 'centre');
    return;
  }
  const capacity =
    widthIn(font, characters) <= rect.width ? characters.length : Math.floor(rect.width / cellOf(font, '0'));
  const first = Math.max(0, Math.min(cursor - Math.floor(capacity / 2), characters.length - capacity));
  const shown = characters.slice(first, first + capacity);
  let x = rect.x + Math.floor((rect.width - widthIn(font, shown)) / 2);
  shown.forEach((character, i) => {
    const cell = { ...rect, x, width: cellOf(font, character) };
    const current = first + i === cursor;
    if (current) canvas.plate(cell, look.colours.accent);
    canvas.text(character, font, current ? BLACK : look.colours.plain, inset(cell, -font.style.gap, 0), 'centre');
    x += cell.width;
  });
}

export function drawNotice(surface: Surface, page: NoticePage, rect: Rect): void {
  const { canvas, look } = surface;
  const buttonHeight = page.choices.length > 0 ? look.text.style.height + 2 * look.padding : 0;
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
