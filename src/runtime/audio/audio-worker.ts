import { WorkerLink } from '../shared/worker-link.js';
import { tuneV8 } from '../tune-v8.js';
import type { AudioSetup } from './messages.js';

/** Above the kernel's interrupt threads, which run at 50. */
const PRIORITY = 70;

const link = new WorkerLink<AudioSetup>();
const { rack, resumes } = link.start.setup;
// In a restart the show is waiting, so even loading the engine goes ahead of other work.
if (resumes) link.askForPriority(PRIORITY);
const [{ AudioLoop }, { rehearseEngine }, player] = await Promise.all([
  import('./audio-loop.js'),
  import('./rehearsal.js'),
  rack && import('../rack/rack-player.js'),
]);
tuneV8();
rehearseEngine();
const loop = new AudioLoop(link, rack && player && new player.RackPlayer(rack));
if (!resumes) link.askForPriority(PRIORITY);
await loop.run();
process.exit();
