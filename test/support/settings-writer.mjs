// Once it is told to, opens the settings in a folder and counts upwards in them until it is killed.
// It prints what it found, and then each count as soon as the store acknowledges it.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { openSettings } from '../../dist/runtime/store/settings-store.js';

await once(process.stdin, 'data');
const notices = [];
const store = await openSettings({ folder: process.argv[2], report: ({ message }) => notices.push(message) });
let count = Number(store.current['web.names']);
writeSync(1, `${JSON.stringify({ count, pin: store.pin, notices })}\n`);
for (;;) {
  await store.change({ 'web.names': String(++count) });
  writeSync(1, `${count}\n`);
}
