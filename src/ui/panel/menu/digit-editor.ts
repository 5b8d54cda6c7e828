import type { Page } from '../page.js';
import { type Layer, turned } from './layer.js';

/** One place of a value, and what it can be turned to. With one option it is punctuation. */
export interface Wheel {
  readonly options: readonly string[];
  at: number;
}

/** What is being entered, and where it goes. */
export interface Entry {
  readonly title: string;
  readonly help: string;
  readonly secret?: boolean;
  submit(text: string): void;
}

/** A wheel for each character. A digit turns up to the digit in the same place of `highest`. */
export function wheelsOf(text: string, highest = ''): Wheel[] {
  return [...text].map((character, i) => {
    if (!/\d/.test(character)) return { options: [character], at: 0 };
    const top = Math.max(Number(highest[i] ?? 9), Number(character));
    return { options: [...'0123456789'.slice(0, top + 1)], at: Number(character) };
  });
}

export function signWheel(negative: boolean): Wheel {
  return { options: ['+', '-'], at: Number(negative) };
}

export function timecodeWheels(timecode: string): Wheel[] {
  return wheelsOf(timecode.replace(';', ':'), '29:59:59:59');
}

/** Turn to change a place, and push to go to the next. */
export class DigitEditor implements Layer {
  readonly secret?: boolean;
  private readonly stops: number[];
  private stop = 0;

  constructor(
    private readonly entry: Entry,
    private readonly wheels: readonly Wheel[],
    private readonly unit: string = '',
  ) {
    this.secret = entry.secret;
    this.stops = wheels.flatMap(({ options }, i) => (options.length > 1 ? [i] : []));
  }

  page(): Page {
    const { title, help } = this.entry;
    const hint = this.stop === this.stops.length - 1 ? 'Push: save' : 'Push: next  Hold: save';
    return { kind: 'entry', title, note: this.unit, help, hint, cells: this.cells(), cursor: this.stops[this.stop] };
  }

  turn(clicks: number): void {
    const wheel = this.wheels[this.stops[this.stop]];
    wheel.at = turned(wheel.at, clicks, wheel.options.length);
  }

  select(): void {
    if (this.stop < this.stops.length - 1) this.stop++;
    else this.hold();
  }

  hold(): void {
    this.entry.submit(this.cells().join(''));
  }

  back(): boolean {
    if (this.stop === 0) return false;
    this.stop--;
    return true;
  }

  private cells(): string[] {
    return this.wheels.map(({ options, at }) => options[at]);
  }
}
