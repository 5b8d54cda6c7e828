// `consoles.mjs URL COUNT` holds streams open as the console's three heaviest pages do, until its input ends.
// It then prints how many stayed open, and the fewest status messages a second that any of them got.
import { once } from 'node:events';
import { WebSocket } from 'ws';

const PAGES = [
  'status,settings,panel,rack,scope-ltc-a',
  'status,settings,events,history,scope-ltc-a',
  'status,settings,panel',
];
const STATUS = Buffer.from('{"topic":"status"');

const [url, count] = process.argv.slice(2);
let bytes = 0;
const consoles = Array.from({ length: Number(count) }, (_, i) => {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/stream?topics=${PAGES[i % PAGES.length]}`);
  const held = { socket, statuses: 0 };
  socket.on('message', (message) => {
    bytes += message.length;
    if (message.subarray(0, STATUS.length).equals(STATUS)) held.statuses++;
  });
  return held;
});
await Promise.all(consoles.map(({ socket }) => once(socket, 'open')));
const startMs = performance.now();
await once(process.stdin.resume(), 'end');
const seconds = (performance.now() - startMs) / 1000;
const open = consoles.filter(({ socket }) => socket.readyState === socket.OPEN).length;
const statusHz = Math.min(...consoles.map(({ statuses }) => statuses)) / seconds;
console.log(JSON.stringify({ open, statusHz, kilobytesASecond: bytes / seconds / 1000 }));
for (const { socket } of consoles) socket.terminate();
