import { messageOf } from '../../../engine/errors.js';
import type { Box } from '../../box.js';
import type { Layer, Navigator } from './layer.js';
import { complain } from './notices.js';

/** Past this, failures that nobody dismisses replace one another. */
const MAX_DEPTH = 12;

/** The layers that are open, and the outcome of what they do. */
export class LayerStack implements Navigator {
  private readonly layers: Layer[] = [];

  constructor(
    readonly box: Box,
    private readonly toast: (text: string) => void,
  ) {}

  get top(): Layer | undefined {
    return this.layers.at(-1);
  }

  get secret(): boolean {
    return this.layers.some((layer) => layer.secret);
  }

  open(layer: Layer): void {
    this.layers.splice(MAX_DEPTH - 1, 1, layer);
  }

  close(): void {
    this.layers.pop();
  }

  closeAll(): void {
    this.layers.length = 0;
  }

  mark(): () => void {
    const depth = this.layers.length;
    return () => void this.layers.splice(depth);
  }

  attempt(work: () => unknown, done: string, secret?: boolean): void {
    new Promise((resolve) => resolve(work())).then(
      () => this.toast(done),
      (error) => complain(this, messageOf(error), secret),
    );
  }
}
