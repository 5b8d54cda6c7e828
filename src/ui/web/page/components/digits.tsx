// Timecode in seven-segment figures. They are drawn here, so they need no font and fill any width.
import type { JSX } from 'preact';
import { NO_TIMECODE } from '../../../wording.js';

const [WIDTH, HEIGHT, HALF_STROKE, GAP] = [56, 100, 5.5, 1.4];
const [DIGIT_PITCH, SEPARATOR_PITCH] = [66, 34];
const SLANT = 0.07;

/** Bit 0 is the top segment, and they go on clockwise; bit 6 is the middle. */
const SEGMENTS_OF_DIGIT = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];
const DASH = 0x40;

const [LEFT, RIGHT] = [HALF_STROKE, WIDTH - HALF_STROKE];
const [TOP, MIDDLE, BOTTOM] = [HALF_STROKE, HEIGHT / 2, HEIGHT - HALF_STROKE];

function across(x: number, y: number): string {
  const [h, length] = [HALF_STROKE, RIGHT - LEFT - 2 * (GAP + HALF_STROKE)];
  return `M${x + LEFT + GAP} ${y}l${h} ${-h}h${length}l${h} ${h}l${-h} ${h}h${-length}z`;
}

function upright(x: number, y: number): string {
  const [h, length] = [HALF_STROKE, MIDDLE - TOP - 2 * (GAP + HALF_STROKE)];
  return `M${x} ${y + GAP}l${h} ${h}v${length}l${-h} ${h}l${-h} ${-h}v${-length}z`;
}

function digitPath(x: number, lit: number): string {
  const segments = [
    across(x, TOP),
    upright(x + RIGHT, TOP),
    upright(x + RIGHT, MIDDLE),
    across(x, BOTTOM),
    upright(x + LEFT, MIDDLE),
    upright(x + LEFT, TOP),
    across(x, MIDDLE),
  ];
  return segments.filter((_, bit) => lit & (1 << bit)).join('');
}

function separatorPath(x: number, dropFrame: boolean): string {
  return `M${x + 7} 26h10v10h-10z M${x + 7} 64h10v10${dropFrame ? 'l-6 14h-5l4 -14h-3' : 'h-10'}z`;
}

function pathOf(text: string): string {
  return [...text]
    .map((character, i) => {
      const separators = Math.floor(i / 3);
      const x = (i - separators) * DIGIT_PITCH + separators * SEPARATOR_PITCH;
      if (i % 3 === 2) return separatorPath(x, character === ';');
      return digitPath(x, SEGMENTS_OF_DIGIT[Number(character)] ?? DASH);
    })
    .join('');
}

const UNLIT = pathOf('88:88:88:88');
const FULL_WIDTH = 7 * DIGIT_PITCH + 3 * SEPARATOR_PITCH + WIDTH + SLANT * HEIGHT;

interface DigitsProps {
  label: string;
  /** Null shows dashes. */
  timecode: string | null;
  class?: string;
}

export function Digits({ label, timecode, class: extra = '' }: DigitsProps): JSX.Element {
  return (
    <div class={`digits ${extra}`} role="timer" aria-label={label}>
      <span class="unseen">{timecode ?? 'none'}</span>
      <svg viewBox={`0 0 ${FULL_WIDTH} ${HEIGHT}`} aria-hidden="true">
        <g transform={`matrix(1 0 ${-SLANT} 1 ${SLANT * HEIGHT} 0)`}>
          <path class="unlit" d={UNLIT} />
          <path d={pathOf(timecode ?? NO_TIMECODE)} />
        </g>
      </svg>
    </div>
  );
}
