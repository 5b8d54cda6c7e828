// The layout for 128 x 64 pixels of one colour. It leaves the last row and column free, to move into.
import type { ComparePage, Page, ReadoutPage, Scene } from '../page.js';
import { drawEntryCells, drawList, drawNotice } from './bodies.js';
import { type Canvas, inset, type Rect, rgb565 } from './canvas.js';
import { Font } from './font.js';
import { BLACK, band, type Look, type Surface, trim } from './look.js';
import { drawBadge, drawDigits, drawMeter, drawPlate, drawRow } from './widgets.js';

const LIT = rgb565(0xe0f4ff);
const TEXT = new Font({ width: 5, height: 7, pen: 1, gap: 1, smooth: false });
const MEDIUM = new Font({ width: 9, height: 14, pen: 2, gap: 2, smooth: false });
const LARGE = new Font({ width: 12, height: 23, pen: 3, gap: 2, smooth: false });

const LOOK: Look = {
  colours: { plain: LIT, dim: LIT, accent: LIT, good: LIT, caution: LIT, bad: LIT },
  track: BLACK,
  text: TEXT,
  small: TEXT,
  entry: [MEDIUM, TEXT],
  rowHeight: 10,
  lineHeight: 10,
  padding: 2,
  rule: 1,
};

const ALL: Rect = { x: 0, y: 0, width: 127, height: 63 };
const BODY = band(ALL, 12, 51);
const LAST_LINE = band(ALL, 53, 10);

function drawReadout(surface: Surface, page: ReadoutPage): void {
  const { canvas } = surface;
  const head = band(ALL, 0, 11);
  const badgeWidth = drawBadge(surface, page.badge, TEXT, head);
  canvas.text(page.note, TEXT, LIT, trim(head, badgeWidth + 4, 0), 'right');
  const digits = band(ALL, 13, 29);
  if (page.inverse) canvas.plate(digits, LIT);
  drawDigits(surface, page.digits, LARGE, page.inverse ? BLACK : LIT, digits);
  drawRow(surface, page.caption, band(ALL, 43, 10));
  if (page.alert) drawRow(surface, page.alert, inset(LAST_LINE, 2, 0), drawPlate(surface, LAST_LINE, 'bad', true));
  else if (page.bar !== undefined) drawMeter(surface, band(ALL, 56, 6), page.bar, page.tone);
  else if (page.footer) drawRow(surface, page.footer, LAST_LINE);
}

function drawCompare(surface: Surface, page: ComparePage): void {
  page.readouts.forEach((readout, i) => {
    const line = band(ALL, 14 + i * 19, 18);
    surface.canvas.text(readout.label, TEXT, LIT, trim(line, 0, 98));
    drawDigits(surface, readout.digits, MEDIUM, LIT, trim(line, 29, 0));
  });
  drawRow(surface, page.summary, LAST_LINE);
}

function drawTitle({ canvas }: Surface, { title, note = '' }: Exclude<Page, ReadoutPage>, symbol: string): void {
  const head = band(ALL, 0, 8);
  const rest = trim(head, 0, canvas.text(symbol, TEXT, LIT, head, 'right') + 5);
  const titleWidth = canvas.text(title.toUpperCase(), TEXT, LIT, rest);
  canvas.text(note, TEXT, LIT, trim(rest, titleWidth + 5, 0), 'right');
  canvas.fill(band(ALL, 10, 1), LIT);
}

export function drawOled(canvas: Canvas, { page, state, toast, orbit }: Scene): void {
  const surface = { canvas, look: LOOK };
  canvas.clear(((orbit + 1) >> 1) & 1, (orbit >> 1) & 1);
  if (page.kind === 'readout') drawReadout(surface, page);
  else drawTitle(surface, page, state.symbol);
  if (page.kind === 'compare') drawCompare(surface, page);
  if (page.kind === 'list') drawList(surface, page, BODY);
  if (page.kind === 'notice') drawNotice(surface, page, BODY);
  if (page.kind === 'entry') {
    drawEntryCells(surface, page, band(ALL, 20, 24));
    canvas.text(page.hint, TEXT, LIT, LAST_LINE, 'centre');
  }
  if (toast === null) return;
  canvas.fill(band(ALL, 52, 11), BLACK);
  canvas.text(toast, TEXT, drawPlate(surface, LAST_LINE, 'plain', true), LAST_LINE, 'centre');
}
