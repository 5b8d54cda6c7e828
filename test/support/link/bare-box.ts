// The link's service and task on real sockets, in the test's own process, with an engine that stands still.
import { onTestFinished } from 'vitest';
import { systemClock } from '../../../src/drivers/clock/system-clock.js';
import { applyPatch, type SettingsPatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import { emptyTimeline } from '../../../src/engine/sync/timeline.js';
import { type LinkService, start as startService } from '../../../src/runtime/link/service.js';
import { showChannelOf } from '../../../src/runtime/link/show-channel.js';
import { start as startTask } from '../../../src/runtime/link/time-task.js';
import { ClockLine } from '../../../src/runtime/shared/clock-line.js';
import { Counter } from '../../../src/runtime/shared/reporter.js';

export const TOKEN = 'a long secret for the show';

export async function bareBox(patch: SettingsPatch) {
  const settings = applyPatch(DEFAULT_SETTINGS, { 'link.token': TOKEN, ...patch });
  const box = { settings: { current: settings, onChange: () => () => {} } };
  const cleanUps: (() => unknown)[] = [];
  async function stop() {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }
  onTestFinished(stop);
  const counters: Record<string, Counter> = {};
  const part = {
    settings,
    onStop: (cleanUp: () => unknown) => cleanUps.push(cleanUp),
    counter(name: string) {
      counters[name] ??= new Counter();
      return counters[name];
    },
    log() {},
    reportDevice() {},
    fail(error: unknown) {
      throw error;
    },
  };

  const snapshot = new Float64Array(SNAPSHOT_SLOTS);
  const wire = { ...part, clock: systemClock, line: new ClockLine(), observe() {}, snapshot: () => snapshot };
  const task = await startTask(wire as never);
  const timeline = emptyTimeline();
  const timer = setInterval(() => {
    const nowS = systemClock.nowS();
    const turn = { timeline, nowS, monotonicS: nowS, isAdvancing: true, isPlaying: false };
    for (let reads = 0; reads < 8; reads++) task.read?.(turn);
    task.turn?.(turn, { dueS: Infinity });
  }, 2);
  part.onStop(() => clearInterval(timer));

  const shows = showChannelOf(box);
  const received: unknown[] = [];
  shows.onReceive((show) => received.push(show));
  const channel = { keep: (_: string, plan: unknown) => task.receive?.(plan) };
  const service = (await startService({ ...part, box, task: () => channel } as never)) as LinkService;
  return { service, shows, received, stop, count: (name: string) => counters[name].cell[0] };
}
