// The lock tally. It is on the I2C expander, where a stuck bus would hold up a real-time thread.
import { openBackgroundLine } from '../../drivers/gpio/kernel-line.js';
import { CONTACTS, type ContactName } from '../../drivers/pins.js';
import { openBoardLine } from '../board-lines.js';
import type { Service, ServiceContext } from './service.js';

const UPDATE_MS = 40;

let isFirstStart = true;

function openStaleContacts(context: ServiceContext): void {
  if (!isFirstStart) return;
  isFirstStart = false;
  try {
    for (const name of Object.keys(CONTACTS)) openBoardLine(name as ContactName, openBackgroundLine).close();
  } finally {
    context.task('relay').keep('contacts', 'open');
  }
}

export function start(context: ServiceContext): Service {
  openStaleContacts(context);
  const tally = openBoardLine('tally', openBackgroundLine);
  const timer = setInterval(() => {
    try {
      tally.set(context.box.status().state === 'locked');
    } catch (error) {
      context.fail(error);
    }
  }, UPDATE_MS);
  context.onStop(tally.close);
  context.onStop(() => clearInterval(timer));
  context.reportDevice({ name: 'Lock tally', state: 'ok', problem: null });
  return {};
}
