import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { kernelLinePath } from '../../../src/drivers/gpio/kernel-line.js';
import type { LineName } from '../../../src/drivers/gpio/output-line.js';
import { scratchFolder } from '../cli.js';

const LINES = ['heartbeat', 'dacEnable', 'tally', 'cue1', 'cue2', 'cue3', 'cue4'] as const;

/** Plain files for the board's output lines, all left on as by a killed run, and for the watchdog. */
export function standInBoard() {
  const folder = scratchFolder();
  const watchdog = join(folder, 'watchdog');
  writeFileSync(watchdog, '');
  for (const name of LINES) {
    mkdirSync(dirname(kernelLinePath(name, folder)));
    writeFileSync(kernelLinePath(name, folder), '1');
  }
  return {
    env: { TIMEKEEPER_LINES_DIR: folder, TIMEKEEPER_WATCHDOG_FILE: watchdog },
    isOn: (name: LineName) => readFileSync(kernelLinePath(name, folder), 'utf8') === '1',
    lastBeatMs: () => statSync(kernelLinePath('heartbeat', folder)).mtimeMs,
    watchdogWrites: () => readFileSync(watchdog, 'latin1'),
  };
}
