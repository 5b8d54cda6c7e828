import { clamp } from '../../clamp.js';
import type { Page, Row } from '../page.js';
import type { Entry } from './digit-editor.js';
import type { Layer } from './layer.js';

const DIVIDER = '-- not used --';

/** Push to pick an item up, turn to move it, and push to put it down. Items under the divider are left out. */
export class OrderEditor implements Layer {
  private readonly items: string[];
  private selected = 0;
  private carrying = false;

  constructor(
    private readonly entry: Entry,
    order: readonly string[],
    choices: readonly string[],
  ) {
    this.items = [...order, DIVIDER, ...choices.filter((choice) => !order.includes(choice))];
  }

  page(): Page {
    const used = this.items.indexOf(DIVIDER);
    const rows = this.items.map((label, i): Row => {
      if (this.carrying && i === this.selected) return { label, value: 'moving', tone: 'caution' };
      return i < used ? { label, value: String(i + 1) } : { label, tone: 'dim' };
    });
    const { title } = this.entry;
    return { kind: 'list', title, note: 'Hold: save', rows: [...rows, { label: 'Save' }], selected: this.selected };
  }

  turn(clicks: number): void {
    const to = clamp(this.selected + clicks, 0, this.items.length - Number(this.carrying));
    if (this.carrying) this.items.splice(to, 0, ...this.items.splice(this.selected, 1));
    this.selected = to;
  }

  select(): void {
    if (this.selected === this.items.length) this.hold();
    else this.carrying = !this.carrying;
  }

  hold(): void {
    this.entry.submit(this.items.slice(0, this.items.indexOf(DIVIDER)).join(','));
  }
}
