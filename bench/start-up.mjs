#!/usr/bin/env node
// From starting the process to the first quarter-frame on a serial port, and to the console's address. Needs socat.
import { serialPort, startBox } from './box/start-box.mjs';

const RUNS = 7;
const CASES = { generating: [{ mode: 'generate' }, []], 'chasing LTC': [{}, ['--demo']] };

async function timeStart(settings, args) {
  const { path, far } = await serialPort();
  const startMs = performance.now();
  const output = new Promise((resolve) =>
    far.stdout.on('data', (bytes) => bytes.includes(0xf1) && resolve(performance.now() - startMs)),
  );
  const box = await startBox({ ...settings, 'midi.port': path }, { args });
  const consoleMs = performance.now() - startMs;
  const outputMs = await output;
  await box.stop();
  far.kill();
  return { outputMs, consoleMs };
}

for (const [name, [settings, args]] of Object.entries(CASES)) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await timeStart(settings, args));
  const show = (key) => {
    const sorted = runs.map((run) => Math.round(run[key])).sort((a, b) => a - b);
    return `${sorted[RUNS >> 1]} / ${sorted.at(-1)}`;
  };
  console.log(`${name}, ms (median / worst of ${RUNS}): output ${show('outputMs')}, console ${show('consoleMs')}`);
}
