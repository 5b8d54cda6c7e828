import type { ApiModule, WebContext } from '../api.js';
import { eventsModule } from './events.js';
import { linkModule } from './link.js';
import { ltcFilesModule } from './ltc-files.js';
import { metricsModule } from './metrics.js';
import { panelModule } from './panel.js';
import { presetsModule } from './presets.js';
import { rackModule } from './rack.js';
import { settingsModule } from './settings.js';
import { showModule } from './show.js';
import { signalModule } from './signal.js';
import { statusModule } from './status.js';

/** Every part of the API. Each is loaded at the start, so it imports what is heavy only when that is asked for. */
export const MODULES: readonly ((context: WebContext) => ApiModule)[] = [
  statusModule,
  settingsModule,
  presetsModule,
  eventsModule,
  signalModule,
  panelModule,
  rackModule,
  linkModule,
  ltcFilesModule,
  showModule,
  metricsModule,
];
