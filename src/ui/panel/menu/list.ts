import { clamp } from '../../clamp.js';
import type { Page, Row } from '../page.js';
import type { Layer } from './layer.js';

export interface MenuItem extends Row {
  choose(): void;
}

/** The items are asked for each time, so they follow changes made elsewhere. */
export class Menu implements Layer {
  constructor(
    private readonly title: string,
    private readonly items: () => readonly MenuItem[],
    private selected: number = 0,
  ) {}

  page(): Page {
    const rows = this.items().map(({ choose: _, ...row }) => row);
    return { kind: 'list', title: this.title, rows, selected: clamp(this.selected, 0, rows.length - 1) };
  }

  turn(clicks: number): void {
    this.selected = clamp(this.selected + clicks, 0, this.items().length - 1);
  }

  select(): void {
    this.turn(0);
    this.items()[this.selected]?.choose();
  }
}

/** A menu of alternatives that starts on the one in force, which has a tick. */
export function pickOne(title: string, items: readonly MenuItem[], current: number): Menu {
  const ticked = items.map((item, i) => (i === current ? { ...item, value: '✓' } : item));
  return new Menu(title, () => ticked, Math.max(0, current));
}
