// Asks the image for an address and for open ports. The firmware is not root: it writes a file, and the image's
// apply-network checks and applies that, now and at each boot.
import { readFile } from 'node:fs/promises';
import { optionalAddress, plainAddress, prefixLength } from '../../engine/settings/groups/address.js';
import type { Settings } from '../../engine/settings/schema.js';
import { writeDurably } from '../store/durable-file.js';
import { networkRequestPath, PORT_KEYS } from './network-keys.js';
import type { Service, ServiceContext } from './service.js';

const FORMAT_LINE = 'timekeeper-network 1';

function addressLines(settings: Settings): string[] {
  if (settings['address.mode'] === 'dhcp') return [];
  const lines = [`address ${plainAddress(settings['address.ip'])}/${prefixLength(settings['address.netmask'])}`];
  for (const name of ['gateway', 'dns'] as const) {
    const address = optionalAddress(settings[`address.${name}`]);
    if (address) lines.push(`${name} ${address}`);
  }
  return lines;
}

function portLines(settings: Settings): string[] {
  const ports = PORT_KEYS.flatMap((key) => {
    const port = Number(String(settings[key]).split(':').at(-1));
    if (!(port > 0)) return [];
    // An RTP-MIDI session has its data on the port after its own.
    return key.startsWith('rtp') ? [port, port + 1] : [port];
  });
  return [...new Set(ports)].map((port) => `port ${port}`);
}

export function networkRequestOf(settings: Settings): string {
  return [FORMAT_LINE, ...addressLines(settings), ...portLines(settings), ''].join('\n');
}

export async function start({ settings }: ServiceContext): Promise<Service> {
  const [path, request] = [networkRequestPath(), networkRequestOf(settings)];
  const current = await readFile(path, 'utf8').catch(() => null);
  if (request !== current) await writeDurably(path, request);
  return {};
}
