// Loaded into a box with --import. After a warm-up it measures each real-time thread from inside, and writes a report.
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { join } from 'node:path';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { isMainThread, workerData } from 'node:worker_threads';

const { folder, warmUpS, measureS, profile } = JSON.parse(process.env.TIMEKEEPER_PROBE);

/** The bytes that each function allocated. One of V8's own is named with its caller. */
function allocators(node, totals = new Map(), caller = '') {
  const { functionName, url, lineNumber } = node.callFrame;
  const place = `${functionName} ${url ? `${url.split('/dist/').at(-1)}:${lineNumber + 1}` : `in ${caller}`}`;
  totals.set(place, (totals.get(place) ?? 0) + node.selfSize);
  for (const child of node.children) allocators(child, totals, place);
  return totals;
}

function startSampling(session) {
  const options = {
    samplingInterval: 64,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  };
  session.post('HeapProfiler.startSampling', options);
  return () => {
    let found;
    session.post('HeapProfiler.stopSampling', (_, result) => {
      found = [...allocators(result.profile.head)].sort((a, b) => b[1] - a[1]).slice(0, 16);
    });
    return found;
  };
}

function startMeasuring(session) {
  const stopSampling = profile ? startSampling(session) : () => [];
  const collections = new GCProfiler();
  collections.start();
  const before = getHeapStatistics().used_heap_size;
  return () => {
    const growth = getHeapStatistics().used_heap_size - before;
    const { statistics } = collections.stop();
    const freed = statistics.map(
      (gc) => gc.beforeGC.heapStatistics.usedHeapSize - gc.afterGC.heapStatistics.usedHeapSize,
    );
    const bytes = freed.reduce((sum, each) => sum + each, growth);
    return { bytes, pausesUs: statistics.map((gc) => gc.cost), allocators: stopSampling() };
  };
}

if (!isMainThread && workerData?.vitals) {
  const { addon } = await import('../../dist/drivers/system/addon.js');
  const { WorkerLink } = await import('../../dist/runtime/shared/worker-link.js');
  const [start, now] = [new Float64Array(1), new Float64Array(1)];
  const shares = new Float64Array(1000 * measureS);
  // Now, since connecting can take long enough to cause an overrun.
  const session = new Session();
  if (profile) session.connect();
  let stopMeasuring = null;
  let turns = 0;
  let periods = 0;

  if (workerData.name === 'audio') {
    const { Engine } = await import('../../dist/engine/engine.js');
    const { process: processPeriod } = Engine.prototype;
    Engine.prototype.process = function (period) {
      addon.now(start);
      processPeriod.call(this, period);
      addon.now(now);
      shares[periods++ % shares.length] = ((now[0] - start[0]) * this.sampleRateHz) / period.output.length;
    };
  }

  addon.now(now);
  const dueS = Float64Array.of(now[0] + warmUpS);
  const nextStage = () => {
    if (stopMeasuring) {
      const report = { ...stopMeasuring(), turns, shares: [...shares.subarray(0, periods)] };
      writeFileSync(join(folder, `${workerData.name}.json`), JSON.stringify(report));
    }
    dueS[0] = stopMeasuring ? Infinity : now[0] + measureS;
    stopMeasuring ??= startMeasuring(session);
    turns = periods = 0;
  };
  const checkTime = () => {
    addon.now(now);
    if (now[0] >= dueS[0]) nextStage();
  };
  // Its first call allocates.
  getHeapStatistics();
  const { turn } = WorkerLink.prototype;
  WorkerLink.prototype.turn = function () {
    // Seldom, so that the probe's own numbers do not count as the thread's.
    if (++turns % 64 === 0) checkTime();
    return turn.call(this);
  };
}
