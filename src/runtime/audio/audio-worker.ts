import { WorkerLink } from '../shared/worker-link.js';
import { AudioLoop } from './audio-loop.js';
import type { AudioSetup } from './messages.js';

/** Above the kernel's interrupt threads, which run at 50. */
const PRIORITY = 70;

const link = new WorkerLink<AudioSetup>();
const { rack } = link.start.setup;
const loop = new AudioLoop(link, rack && new (await import('../rack/rack-player.js')).RackPlayer(rack));
link.askForPriority(PRIORITY);
await loop.run();
process.exit();
