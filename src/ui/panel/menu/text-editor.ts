import { SYMBOLS } from '../draw/glyphs.js';
import type { Page } from '../page.js';
import type { Entry } from './digit-editor.js';
import { type Layer, turned } from './layer.js';

const LIKELY = '0123456789abcdefghijklmnopqrstuvwxyz .-_:/,ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const PRINTABLE = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));

/** End and delete come first and last, so each is one click from the other. */
const END = SYMBOLS.end;
const DELETE = SYMBOLS.delete;
const WHEEL = [END, ...new Set([...LIKELY, ...PRINTABLE]), DELETE];

const HINTS: Readonly<Record<string, string>> = {
  [END]: 'Push: end here, save',
  [DELETE]: 'Push: delete',
  ' ': 'Space',
  O: 'The letter O',
};

/** Turn to choose a character, and push to go to the next. */
export class TextEditor implements Layer {
  readonly secret?: boolean;
  private readonly characters: string[];
  private cursor = 0;
  /** What the encoder has been turned to, while it is not yet in `characters`. */
  private dialled: string | null = null;

  constructor(
    private readonly entry: Entry,
    text: string,
    private readonly maxLength: number,
  ) {
    this.secret = entry.secret;
    this.characters = [...text];
  }

  page(): Page {
    const { title, help } = this.entry;
    const cells = this.characters.toSpliced(this.cursor, 1, this.current());
    const hint = HINTS[this.current()] ?? 'Push: next  Hold: save';
    return { kind: 'entry', title, help, hint, cells, cursor: this.cursor };
  }

  turn(clicks: number): void {
    if (this.cursor >= this.maxLength) return;
    this.dialled = WHEEL[turned(Math.max(0, WHEEL.indexOf(this.current())), clicks, WHEEL.length)];
  }

  select(): void {
    const chosen = this.current();
    if (chosen === END) {
      this.hold();
      return;
    }
    this.settle();
    if (chosen !== DELETE) this.cursor++;
  }

  hold(): void {
    this.settle();
    this.entry.submit(this.characters.join(''));
  }

  back(): boolean {
    if (this.cursor === 0) return false;
    if (this.dialled !== END && this.dialled !== DELETE) this.settle();
    this.dialled = null;
    this.cursor--;
    return true;
  }

  private current(): string {
    return this.dialled ?? this.characters[this.cursor] ?? END;
  }

  private settle(): void {
    if (this.dialled === END) this.characters.length = this.cursor;
    else if (this.dialled === DELETE) this.characters.splice(this.cursor, 1);
    else if (this.dialled !== null) this.characters[this.cursor] = this.dialled;
    this.dialled = null;
  }
}
