import type { ApiModule, WebContext } from '../api.js';
import { settingsModule } from './settings.js';
import { statusModule } from './status.js';

/** Every part of the API. Each is loaded at the start, so it imports what is heavy only when that is asked for. */
export const MODULES: readonly ((context: WebContext) => ApiModule)[] = [statusModule, settingsModule];
