// Avahi as an independent witness of mDNS, with a bus and a /run of its own, inside a test's network.
import { createInterface } from 'node:readline';
import { noProgram } from './needs.js';
import type { NetworkHost } from './netns.js';

/** For `needs`. */
export const noAvahi = () => noProgram('avahi-daemon') || noProgram('avahi-browse') || noProgram('dbus-daemon');

const SCRIPT = `
  mount -t tmpfs none /run && mkdir /run/dbus && dbus-daemon --system --fork || exit
  avahi-daemon --daemonize --no-chroot --no-drop-root --no-rlimits || exit
  exec avahi-browse --parsable --resolve --no-db-lookup --no-fail "$1"`;

/** The services of a type such as `_http._tcp` that Avahi has resolved. The list changes in place. */
export function browseWithAvahi(host: NetworkHost, type: string) {
  const found: { name: string; address: string; port: number; txt: string }[] = [];
  // In a process namespace, the daemons end with the browser.
  const child = host.spawn('unshare', ['--mount', '--pid', '--kill-child', 'sh', '-c', SCRIPT, 'sh', type]);
  createInterface(child.stdout).on('line', (line) => {
    const [event, , , escaped = '', , , , address, port, txt] = line.split(';');
    const name = escaped.replace(/\\(\d{3}|.)/g, (_, code) => (code.length > 1 ? String.fromCharCode(+code) : code));
    const others = found.filter((service) => service.name !== name);
    if (event === '=') found.splice(0, Infinity, ...others, { name, address, port: Number(port), txt });
    if (event === '-') found.splice(0, Infinity, ...others);
  });
  return found;
}
