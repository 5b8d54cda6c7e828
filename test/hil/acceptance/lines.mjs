import { openKernelLine } from '../../../dist/drivers/gpio/kernel-line.js';
import { CONTACTS, HEARTBEAT } from '../../../dist/drivers/pins.js';
import { openBoardLine } from '../../../dist/runtime/board-lines.js';

/** Lends `work` these lines, all off, and leaves them off. */
export async function withLines(names, work) {
  const lines = {};
  try {
    for (const name of names) lines[name] = openBoardLine(name, openKernelLine);
    return await work(lines);
  } finally {
    for (const line of Object.values(lines)) line.close();
  }
}

/** The heartbeat powers the contacts too, so whoever runs it takes them all. */
export const POWERED_LINES = [...Object.keys(CONTACTS), 'dacEnable', 'heartbeat'];

/** Call it at least as often as the line must change. */
export const beat = ({ heartbeat }) => heartbeat.set(Math.floor(performance.now() / HEARTBEAT.toggleMs) % 2 === 0);
