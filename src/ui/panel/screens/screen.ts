import type { Settings } from '../../../engine/settings/schema.js';
import type { Box, BoxStatus } from '../../box.js';
import type { Page } from '../page.js';
import type { ShowSource } from '../show-source.js';

/** What the panel knows beyond the box. */
export interface PanelSources {
  /** The console's address as the server is bound, such as `http://0.0.0.0:8080`; null while it is not serving. */
  readonly consoleUrl?: () => string | null;
  /** Without it there are no cue screens. */
  readonly show?: ShowSource;
}

export interface ScreenContext extends PanelSources {
  readonly box: Box;
  readonly settings: Settings;
  readonly status: BoxStatus;
  /** The status as it was up to a second ago, for figures that would flicker. */
  readonly steady: BoxStatus;
  readonly nowMs: number;
  /** True and false by turns, once a second. */
  readonly blink: boolean;
}

/** One of the pages that the View button goes through. List it in `all.ts`. */
export interface Screen {
  /** Only for those who may change the box. */
  readonly secret?: boolean;
  /** Whether it is offered now. Without this, always. */
  offered?(context: ScreenContext): boolean;
  /** How many places the encoder has here. Without this, one. */
  positions?(context: ScreenContext): number;
  page(context: ScreenContext, position: number): Page;
}
