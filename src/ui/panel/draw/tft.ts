// The layout for 320 x 240 pixels in colour.
import type { ComparePage, EntryPage, Page, ReadoutPage, Row, Scene } from '../page.js';
import { drawEntryCells, drawList, drawNotice } from './bodies.js';
import { type Canvas, inset, type Rect, rgb565 } from './canvas.js';
import { Font } from './font.js';
import { BLACK, band, type Look, type Surface, trim } from './look.js';
import { drawBadge, drawDigits, drawMeter, drawParagraph, drawPlate, drawRow } from './widgets.js';

const SMALL = new Font({ width: 7, height: 10, pen: 1.3, gap: 1, smooth: true });
const TEXT = new Font({ width: 9, height: 14, pen: 1.8, gap: 2, smooth: true });
const HEADING = new Font({ width: 13, height: 19, pen: 3, gap: 3, smooth: true });
const MEDIUM = new Font({ width: 20, height: 34, pen: 4, gap: 5, smooth: true });
const LARGE = new Font({ width: 28, height: 56, pen: 6, gap: 5, smooth: true });

const PLATE = rgb565(0x182028);
const COLOURS = {
  plain: rgb565(0xf0f4f8),
  dim: rgb565(0x8894a0),
  accent: rgb565(0x60c0f8),
  good: rgb565(0x40e078),
  caution: rgb565(0xffb820),
  bad: rgb565(0xff5048),
};

const LOOK: Look = {
  colours: COLOURS,
  track: PLATE,
  text: TEXT,
  small: SMALL,
  entry: [MEDIUM, HEADING],
  rowHeight: 24,
  lineHeight: 16,
  padding: 6,
  rule: 2,
};

const ALL: Rect = { x: 0, y: 0, width: 320, height: 240 };
const INNER = inset(ALL, 8, 0);
const BODY = band(inset(ALL, 4, 0), 35, 168);
const FOOT = band(ALL, 210, 30);

function drawFields({ canvas }: Surface, fields: readonly Row[], rect: Rect): void {
  const pitch = Math.floor((rect.width + 4) / fields.length);
  fields.forEach(({ label, value = '', tone = 'plain' }, i) => {
    const tile = { ...rect, x: rect.x + i * pitch, width: pitch - 4 };
    canvas.plate(tile, PLATE);
    canvas.text(label.toUpperCase(), SMALL, COLOURS.dim, band(inset(tile, 6, 0), 4, 14));
    canvas.text(value, TEXT, COLOURS[tone], band(inset(tile, 6, 0), 19, 20));
  });
}

function drawReadout(surface: Surface, page: ReadoutPage): void {
  const { canvas } = surface;
  const head = band(INNER, 8, 33);
  const badgeWidth = drawBadge(surface, page.badge, HEADING, head);
  const note = trim(head, badgeWidth + 8, 0);
  canvas.text(page.note, HEADING.widthOf(page.note) > note.width ? TEXT : HEADING, COLOURS.plain, note, 'right');
  const digits = band(inset(ALL, 4, 0), 48, 76);
  if (page.inverse) canvas.plate(digits, COLOURS[page.tone]);
  drawDigits(surface, page.digits, LARGE, page.inverse ? BLACK : COLOURS[page.tone], digits);
  if (page.bar === undefined) canvas.fill(band(INNER, 129, 2), PLATE);
  else drawMeter(surface, band(INNER, 126, 8), page.bar, page.tone);
  drawRow(surface, page.caption, band(INNER, 137, 24));
  drawFields(surface, page.fields, band(INNER, 164, 42));
  if (page.alert) {
    canvas.fill(FOOT, COLOURS[page.alert.tone ?? 'bad']);
    drawRow(surface, page.alert, inset(FOOT, 8, 0), BLACK, TEXT.widthOf(page.alert.label) > INNER.width ? SMALL : TEXT);
  } else if (page.footer) drawRow(surface, page.footer, inset(FOOT, 8, 0), COLOURS[page.footer.tone ?? 'dim']);
}

function drawCompare(surface: Surface, page: ComparePage): void {
  page.readouts.forEach(({ label, value = '', digits, tone = 'plain' }, i) => {
    const line = band(INNER, 40 + i * 64, 58);
    surface.canvas.plate(line, PLATE);
    surface.canvas.text(label, TEXT, COLOURS.plain, band(trim(line, 8, 228), 9, 20));
    surface.canvas.text(value, SMALL, COLOURS.dim, band(trim(line, 8, 228), 32, 16));
    drawDigits(surface, digits, MEDIUM, COLOURS[tone], trim(line, 72, 4));
  });
  drawRow(surface, page.summary, band(INNER, 172, 30));
}

function drawEntry(surface: Surface, page: EntryPage): void {
  surface.canvas.plate(band(INNER, 38, 62), PLATE);
  drawEntryCells(surface, page, band(inset(INNER, 4, 0), 42, 54));
  surface.canvas.text(page.hint, TEXT, COLOURS.plain, band(INNER, 104, 24), 'centre');
  drawParagraph(surface, page.help, SMALL, 'dim', band(INNER, 130, 80));
}

function drawFrame(surface: Surface, page: Exclude<Page, ReadoutPage>, { state, timecode }: Scene): void {
  const { canvas } = surface;
  const head = band(INNER, 0, 30);
  canvas.fill(band(ALL, 0, 30), PLATE);
  const tone = page.kind === 'notice' ? page.tone : 'plain';
  const titleWidth = canvas.text(page.title.toUpperCase(), TEXT, COLOURS[tone], head);
  canvas.text(page.note ?? '', TEXT, COLOURS.dim, trim(head, titleWidth + 12, 0), 'right');
  canvas.fill(FOOT, PLATE);
  drawBadge(surface, state, TEXT, inset(FOOT, 8, 3));
  drawDigits(surface, timecode, HEADING, COLOURS[state.tone], trim(FOOT, 166, 4));
}

export function drawTft(canvas: Canvas, scene: Scene): void {
  const { page, toast } = scene;
  const surface = { canvas, look: LOOK };
  canvas.clear(0, 0);
  if (page.kind === 'readout') drawReadout(surface, page);
  else drawFrame(surface, page, scene);
  if (page.kind === 'compare') drawCompare(surface, page);
  if (page.kind === 'list') drawList(surface, page, BODY);
  if (page.kind === 'notice') drawNotice(surface, page, BODY);
  if (page.kind === 'entry') drawEntry(surface, page);
  if (toast === null) return;
  canvas.fill(FOOT, BLACK);
  canvas.text(toast, TEXT, drawPlate(surface, FOOT, 'plain', true), FOOT, 'centre');
}
