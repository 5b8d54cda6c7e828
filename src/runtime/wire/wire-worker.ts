import { WorkerLink } from '../shared/worker-link.js';
import type { WireSetup } from './messages.js';
import { WIRE_TASKS } from './tasks.js';
import { WireLoop } from './wire-loop.js';

/** Above the audio thread, which has a buffer to hide a delay in. */
const PRIORITY = 75;

const link = new WorkerLink<WireSetup>();
const loop = new WireLoop(link, WIRE_TASKS);
link.askForPriority(PRIORITY);
await loop.run();
process.exit();
