// Changes that move the console itself.
import type { Patch } from '../../box/actions.js';
import { confirm } from '../../components/dialogs.js';

const EVERYWHERE = ['0.0.0.0', '::'];

function isLoopback(host: string): boolean {
  return /^(localhost|127\.|\[?::1\]?$)/.test(host);
}

/** Asks before a change that would leave this browser with no way in. */
export async function mayMove(patch: Patch): Promise<boolean> {
  if (!isLoopback(String(patch['web.host']).trim()) || isLoopback(location.hostname)) return true;
  return confirm({
    title: 'This browser will lose the console',
    text: 'The box will no longer serve the network. Only its front panel can undo that.',
    action: 'Leave the network',
  });
}

/** Takes the browser to where the console has gone. */
export function followConsole(patch: Patch): void {
  const target = new URL(location.href);
  const [host, port] = [String(patch['web.host'] ?? '').trim(), Number(patch['web.port'])];
  if (port > 0) target.port = String(port);
  if (host && !EVERYWHERE.includes(host) && (!isLoopback(host) || isLoopback(target.hostname)))
    target.hostname = host.includes(':') ? `[${host}]` : host;
  if (target.href !== location.href) location.replace(target);
}
