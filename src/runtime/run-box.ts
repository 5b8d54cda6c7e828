// The process of `timekeeper run`: the box first, then its faces, until a signal ends it.
import { messageOf } from '../engine/errors.js';
import type { RunningPanel } from '../ui/panel/start-panel.js';
import { showKeeperOf, showSourceOf } from '../ui/show-keeper.js';
import type { WebServer } from '../ui/web/server.js';
import { atMost } from './at-most.js';
import { faultOf } from './part-keeper.js';
import { type BoxOptions, RunningBox } from './running-box.js';

/** A face or a device that hangs must not keep the process from ending. */
const STOP_WAIT_MS = 3000;
const FLUSH_MS = 300;

function endWithin(ms: number): void {
  setTimeout(() => process.exit(), ms).unref();
}

async function untilSignal(): Promise<void> {
  await new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, resolve);
  });
  // The start may be what hangs, as on a pipe that brings no recording.
  endWithin(2 * STOP_WAIT_MS);
}

/** Ending the process would end the outputs, which a fault on the main thread has no reason to touch. */
function surviveFaults(box: RunningBox): void {
  process.on('uncaughtException', (error) =>
    box.log({ kind: 'fault', severity: 'error', message: `Internal fault: ${messageOf(error)}` }),
  );
  process.stderr.on('error', () => {});
}

async function openPanel(box: RunningBox, web: () => WebServer | null): Promise<RunningPanel | null> {
  const consoleUrl = (): string | null => {
    const place = web()?.place;
    return place ? `http://${place.host.includes(':') ? `[${place.host}]` : place.host}:${place.port}` : null;
  };
  try {
    const { startPanel } = await import('../ui/panel/start-panel.js');
    return startPanel(box, { simulated: box.simulated, consoleUrl, show: showSourceOf(box) });
  } catch (error) {
    box.reportDevice(faultOf('panel', error));
    return null;
  }
}

/** A live view on a terminal, and lines of JSON for whatever else reads standard error. */
async function report(box: RunningBox, web: WebServer, demo: boolean): Promise<() => void> {
  const isLive = process.stdout.isTTY && process.env.TERM !== 'dumb';
  if (!(isLive && process.stderr.isTTY)) box.eventLog.follow((await import('./structured-log.js')).structuredLog());
  if (!isLive) return () => {};
  if (demo) (await import('../ui/terminal/open-browser.js')).openBrowser(web.url);
  return (await import('../ui/terminal/terminal-view.js')).showTerminalView(box, () => web.url, process.stdout);
}

export async function runBox(options: BoxOptions): Promise<void> {
  const signalled = untilSignal();
  const box = await RunningBox.start(options);
  surviveFaults(box);
  if (options.demo) await showKeeperOf(box)?.offer((await import('./show/demo-show.js')).demoShow());
  let web: WebServer | null = null;
  const panel = await openPanel(box, () => web);
  try {
    web = await (await import('../ui/web/server.js')).startWebServer(box, panel);
    process.stdout.write(`${web.url}\n`);
    const leaveTerminal = await report(box, web, options.demo ?? false);
    await signalled;
    leaveTerminal();
  } finally {
    await atMost(STOP_WAIT_MS, Promise.allSettled([box.stop(), web?.close(), panel?.stop()]));
    endWithin(FLUSH_MS);
  }
}
