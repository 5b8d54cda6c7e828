import { InputError, quote } from '../../errors.js';
import { isIpv4 } from '../../network/address.js';
import type { SettingGroup } from '../spec.js';

/** Lighting gear pads its numbers, as in 002.000.000.010, and never means octal by it. */
export function plainAddress(text: string): string {
  const octets = text.split('.').map(Number);
  if (!isIpv4(text) || octets[0] === 0 || octets[0] === 127 || octets[0] >= 224)
    throw new InputError(`${quote(text)} is not the address of a device, such as 192.168.1.50`);
  return octets.join('.');
}

/** From 255.255.255.0, 24 or /24. */
export function prefixLength(text: string): number {
  const bitsOf = (octet: string): string => Number(octet).toString(2).padStart(8, '0');
  const ones = isIpv4(text) ? /^(1*)0*$/.exec(text.split('.').map(bitsOf).join(''))?.[1].length : undefined;
  const length = ones ?? Number(/^\/?(\d{1,2})$/.exec(text)?.[1]);
  if (length >= 1 && length <= 31) return length;
  throw new InputError(`${quote(text)} is not a netmask, such as 255.255.255.0 or 24`);
}

/** Null for none. */
export function optionalAddress(text: string): string | null {
  return /^(|off|none|0+(\.0+){3})$/i.test(text) ? null : plainAddress(text);
}

const ADDRESS = { type: 'text', maxLength: 15, disrupts: true } as const;

export const ADDRESS_SETTINGS = {
  title: 'Address',
  settings: {
    'address.mode': {
      type: 'choice',
      choices: ['dhcp', 'static'],
      default: 'dhcp',
      label: 'Mode',
      help: "How the box's Ethernet gets its address; set the others first. Only the TimeKeeper image applies these: any other system keeps its own.",
      disrupts: true,
    },
    'address.ip': {
      ...ADDRESS,
      check: plainAddress,
      default: '192.168.1.50',
      label: 'IP address',
      help: 'The static address.',
    },
    'address.netmask': {
      ...ADDRESS,
      check: prefixLength,
      default: '255.255.255.0',
      label: 'Netmask',
      help: 'For the static address: a mask such as 255.0.0.0, or its length, such as 8.',
    },
    'address.gateway': {
      ...ADDRESS,
      check: optionalAddress,
      default: '',
      label: 'Gateway',
      help: 'With a static address: the router, if there is one.',
    },
    'address.dns': {
      ...ADDRESS,
      check: optionalAddress,
      default: '',
      label: 'DNS server',
      help: 'With a static address: the name server, if there is one.',
    },
  },
} as const satisfies SettingGroup;
