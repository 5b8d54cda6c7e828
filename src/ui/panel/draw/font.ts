// Turns the typeface's strokes into pixels at one size, a character at a time as each is first needed.
import { GLYPHS, MISSING_GLYPH } from './glyphs.js';

export interface FontStyle {
  /** Of a digit, in pixels. */
  readonly width: number;
  readonly height: number;
  readonly pen: number;
  readonly gap: number;
  /** Edges are shaded, not on or off. */
  readonly smooth: boolean;
}

export interface Glyph {
  readonly width: number;
  readonly height: number;
  /** From 0 to 255, row by row. */
  readonly ink: Uint8Array;
}

interface Point {
  readonly x: number;
  readonly y: number;
  readonly rounded?: boolean;
}

interface Stroke {
  readonly points: readonly Point[];
  readonly filled: boolean;
}

const GRID = { width: 4, baseline: 6, descent: 8 };
const CURVE_STEPS = 6;
const LOOKALIKES: Readonly<Record<string, string>> = { '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '-' };

function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function roundCorners(points: readonly Point[], radius: number): Point[] {
  return points.flatMap((corner, i) => {
    if (!corner.rounded) return [corner];
    const [start, end] = [points[i - 1], points[i + 1]].map((other) => {
      const length = Math.hypot(other.x - corner.x, other.y - corner.y) || 1;
      return between(corner, other, Math.min(radius / length, other.rounded ? 0.5 : 1));
    });
    // A curve of one pixel would still light the corner.
    const steps = radius > 1 ? CURVE_STEPS : 1;
    return Array.from({ length: steps + 1 }, (_, step) =>
      between(between(start, corner, step / steps), between(corner, end, step / steps), step / steps),
    );
  });
}

function distanceToSegment(at: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((at.x - from.x) * dx + (at.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.sqrt((at.x - from.x - dx * share) ** 2 + (at.y - from.y - dy * share) ** 2);
}

function distanceToStroke(at: Point, { points, filled }: Stroke): number {
  let nearest = Number.POSITIVE_INFINITY;
  let inside = false;
  for (let i = 0; i < points.length; i++) {
    const from = points[i];
    const to = points[i + 1] ?? (filled ? points[0] : from);
    nearest = Math.min(nearest, distanceToSegment(at, from, to));
    if (from.y > at.y !== to.y > at.y && at.x < between(from, to, (at.y - from.y) / (to.y - from.y)).x)
      inside = !inside;
  }
  return filled && inside ? 0 : nearest;
}

export class Font {
  private readonly glyphs = new Map<string, Glyph>();

  constructor(readonly style: FontStyle) {}

  glyph(character: string): Glyph {
    const plain = LOOKALIKES[character] ?? (character in GLYPHS ? character : character.normalize('NFKD')[0]);
    const key = plain === ' ' || plain in GLYPHS ? plain : 'missing';
    const glyph = this.glyphs.get(key) ?? this.draw(key);
    this.glyphs.set(key, glyph);
    return glyph;
  }

  widthOf(text: string): number {
    let width = 0;
    for (const character of text) width += this.glyph(character).width + this.style.gap;
    return Math.max(0, width - this.style.gap);
  }

  /** The text, cut short with an ellipsis if it is wider than `width`. */
  fit(text: string, width: number): string {
    if (this.widthOf(text) <= width) return text;
    const kept = this.head(text, width - this.widthOf('…') - this.style.gap).trimEnd();
    return kept && `${kept}…`;
  }

  /** Breaks at spaces, and within a word that is too long for a line. Past `maxLines` it is cut short. */
  wrap(text: string, width: number, maxLines: number): string[] {
    const lines: string[] = [];
    let rest = text.trim();
    while (rest && lines.length < maxLines - 1) {
      const head = this.head(rest, width) || rest[0];
      const space = head === rest ? -1 : rest.lastIndexOf(' ', head.length);
      lines.push(space > 0 ? rest.slice(0, space) : head);
      rest = rest.slice(space > 0 ? space : head.length).trimStart();
    }
    return rest ? [...lines, this.fit(rest, width)] : lines;
  }

  private head(text: string, width: number): string {
    let kept = '';
    let used = -this.style.gap;
    for (const character of text) {
      used += this.glyph(character).width + this.style.gap;
      if (used > width) break;
      kept += character;
    }
    return kept;
  }

  /** Points land on whole pixels, which keeps upright and level strokes sharp. */
  private strokesOf(outline: string): Stroke[] {
    const { width, height, pen } = this.style;
    const [unitX, unitY] = [(width - pen) / GRID.width, (height - pen) / GRID.baseline];
    const pointOf = (text: string): Point => {
      const digits = text.replace(/[~#]/, '');
      const [x, y] = digits.split(digits.includes(':') ? ':' : '').map(Number);
      return { x: Math.round(x * unitX), y: Math.round(y * unitY), rounded: text.startsWith('~') };
    };
    return outline.split(',').map((stroke) => ({
      points: roundCorners(stroke.split(' ').map(pointOf), unitX > 1 ? unitX * 1.8 : 1),
      filled: stroke.startsWith('#'),
    }));
  }

  private draw(key: string): Glyph {
    const { pen, smooth } = this.style;
    if (key === ' ') return { width: Math.floor(this.style.width / 2), height: 0, ink: new Uint8Array() };
    const strokes = this.strokesOf(GLYPHS[key] ?? MISSING_GLYPH);
    const inked = Math.ceil(Math.max(...strokes.flatMap(({ points }) => points.map(({ x }) => x))) + pen);
    // Digits are all as wide, so that a running number stands still.
    const width = /\d/.test(key) ? this.style.width : inked;
    const height = Math.ceil(((this.style.height - pen) * GRID.descent) / GRID.baseline + pen);
    const ink = new Uint8Array(width * height).map((_, i) => {
      const at = { x: (i % width) + 0.5 - pen / 2, y: Math.floor(i / width) + 0.5 - pen / 2 };
      const depth = pen / 2 - Math.min(...strokes.map((stroke) => distanceToStroke(at, stroke)));
      return smooth ? 255 * Math.max(0, Math.min(1, depth + 0.5)) : 255 * Number(depth > 0);
    });
    return { width, height, ink };
  }
}
