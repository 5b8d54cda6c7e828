// The parts that pages are made of, on either display.
import type { Badge, Row, Tone } from '../page.js';
import { inset, type Rect } from './canvas.js';
import type { Font } from './font.js';
import { BLACK, band, type Surface, trim } from './look.js';

/** A plate that is lit or only outlined. Returns the colour for text on it. */
export function drawPlate({ canvas, look }: Surface, rect: Rect, tone: Tone, solid: boolean): number {
  canvas.plate(rect, look.colours[tone]);
  if (!solid) canvas.fill(inset(rect, look.rule), BLACK);
  return solid ? BLACK : look.colours[tone];
}

/** At the left of `rect`. Returns its width. */
export function drawBadge(surface: Surface, badge: Badge, font: Font, rect: Rect): number {
  const text = `${badge.symbol} ${badge.text}`.trim();
  const margin = surface.look.padding + surface.look.rule;
  const plate = { ...rect, width: Math.min(rect.width, font.widthOf(text) + 2 * margin) };
  surface.canvas.text(text, font, drawPlate(surface, plate, badge.tone, badge.solid), inset(plate, margin, 0));
  return plate.width;
}

/** Segments, of which the unlit keep a baseline so that the scale shows in one colour too. */
export function drawMeter({ canvas, look }: Surface, rect: Rect, share: number, tone: Tone): void {
  const pitch = 3 * look.rule;
  const count = Math.floor((rect.width + look.rule) / pitch);
  for (let i = 0; i < count; i++) {
    const segment = { ...rect, x: rect.x + i * pitch, width: pitch - look.rule };
    const lit = i < Math.round(share * count);
    canvas.fill(segment, lit ? look.colours[tone] : look.track);
    if (!lit) canvas.fill(band(segment, rect.height - 1, 1), look.colours.dim);
  }
}

/** The label at the left and the value at the right. When both will not fit, the longer gives way. */
export function drawRow(surface: Surface, row: Row, rect: Rect, colour?: number, font = surface.look.text): void {
  const { canvas, look } = surface;
  const { label, aside = '', tone, meter } = row;
  const value = row.value ?? (font.widthOf(`${label}  ${aside}`) <= rect.width ? aside : '');
  const gap = value && label ? 2 * look.padding : 0;
  const valueRoom = Math.max(rect.width - gap - font.widthOf(label), Math.floor(rect.width * 0.45));
  const valueRect = trim(rect, rect.width - valueRoom, 0);
  const valueWidth = canvas.text(value, font, colour ?? look.colours[tone ?? 'accent'], valueRect, 'right');
  canvas.text(label, font, colour ?? look.colours[tone ?? 'plain'], trim(rect, 0, valueWidth + gap));
  if (meter === undefined) return;
  const scale = trim(rect, font.widthOf(label) + gap, font.widthOf('-00 dBFS') + gap);
  const height = font.style.height;
  drawMeter(surface, band(scale, Math.floor((rect.height - height) / 2), height), meter, tone ?? 'good');
}

export function drawParagraph({ canvas, look }: Surface, text: string, font: Font, tone: Tone, rect: Rect): void {
  const pitch = font === look.small ? look.lineHeight : look.rowHeight;
  font.wrap(text, rect.width, Math.floor(rect.height / pitch)).forEach((line, i) => {
    canvas.text(line, font, look.colours[tone], band(rect, i * pitch, pitch));
  });
}

/** Big digits, which keep their places whether they are numbers or dashes, and drop frame or not. */
export function drawDigits({ canvas }: Surface, digits: string, font: Font, colour: number, rect: Rect): void {
  const { width, gap } = font.style;
  const cellOf = (character: string): number => (/[:;.]/.test(character) ? font.widthOf(':') : width);
  const total = [...digits].reduce((sum, character) => sum + cellOf(character) + gap, -gap);
  let x = rect.x + Math.floor((rect.width - total) / 2);
  for (const character of digits) {
    const cell = cellOf(character);
    const overhang = Math.max(0, font.widthOf(character) - cell);
    canvas.text(character, font, colour, { ...rect, x: x - overhang, width: cell + overhang }, 'centre');
    x += cell + gap;
  }
}
