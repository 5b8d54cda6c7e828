// The web server on a stand-in box with a real settings store, and clients for it.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { openSettings } from '../../src/runtime/store/settings-store.js';
import { startWebServer } from '../../src/ui/web/server.js';
import { scratchFolder } from './cli.js';

const STATUS = {
  ...{ timecode: '10:00:00:00', rate: '25', state: 'locked', source: 'ltc', input: 'ltc-a', lost: false },
  ...{ motion: 'running', frame: 900_000, framesPerSecond: 25, userBits: '00000000', phaseErrorUs: 2 },
  ...{
    holdoverS: null,
    freewheelLeftS: null,
    warnings: [],
    simulated: false,
    uptimeS: 1,
    counters: { workerRestarts: 3 },
  },
  inputs: [{ name: 'ltc-a', state: 'running', levelDbfs: -18, driftPpm: 12.5, jitterUs: null, dropouts: 2 }],
  devices: [{ role: 'midi', name: '/dev/ttyAMA3', state: 'missing', problem: 'no such port' }],
};

function standInView(words: () => string) {
  return {
    picture: () => ({ width: 2, height: 1, pixels: Uint16Array.of(0xf800, 0x001f), revision: 1 }),
    describe: words,
    buttons: [{ name: 'back', label: 'Back' }],
    leds: () => ({ lock: true }),
    setButton: vi.fn(),
    turn: vi.fn(),
  };
}

export async function standInBox(overrides = {}, folder = scratchFolder()) {
  const log = [];
  const add = (event) =>
    log.push({ id: log.length + 1, time: new Date().toISOString(), input: null, timecode: null, ...event });
  const settings = await openSettings({ folder, overrides, report: add });
  onTestFinished(() => settings.settled());
  return {
    settings,
    status: () => STATUS,
    command: vi.fn(),
    events: (afterId = 0) => log.slice(afterId),
    log: add,
    reportDevice: vi.fn(),
    waveform: () => Float32Array.from({ length: 2048 }, (_, i) => (i % 24 < 12 ? -0.25 : 0.25)),
    rack: null,
    service: () => null,
  };
}

/** Unlike `fetch`, it can send any Host, and never reuses a connection. */
export function call(url: string, method = 'GET', body?: unknown, headers = {}) {
  return new Promise<{ status: number; headers: Record<string, string>; text: string; json }>((resolve, reject) => {
    const sent = httpRequest(url, { method, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const json = response.headers['content-type']?.includes('json') && text ? JSON.parse(text) : undefined;
      resolve({ status: response.statusCode, headers: response.headers, text, json });
    });
    sent.on('error', reject).end(typeof body === 'string' || body instanceof Buffer ? body : JSON.stringify(body));
  });
}

export async function serve(box, extra = []) {
  const panel = { view: standInView(() => `PIN ${box.settings.pin}`), guestView: standInView(() => 'Hidden') };
  const server = await startWebServer(box, panel, extra);
  onTestFinished(() => server.close());
  const api = (method: string, path: string, body?: unknown, headers = {}) =>
    call(server.url + path, method, body, headers);
  return { box, panel, server, api };
}

export async function serveStandIn(overrides = {}, extra = []) {
  return serve(await standInBox({ 'web.port': 0, ...overrides }), extra);
}

export async function openStream(url: string, topics: string, headers = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/stream?topics=${topics}`, { headers });
  const messages = [];
  socket.on('message', (bytes) => messages.push(JSON.parse(String(bytes))));
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const all = (topic: string) => messages.filter((message) => message.topic === topic).map(({ data }) => data);
  return {
    socket,
    all,
    last: (topic: string) => all(topic).at(-1),
    send: (value) => socket.send(JSON.stringify(value)),
  };
}
