// Lists of addresses and subnets, as settings hold them.
import { InputError, quote } from '../errors.js';
import { isIpv4 } from '../settings/value.js';

export interface AddressRange {
  readonly address: number;
  readonly mask: number;
}

export function isInRange(address: number, range: AddressRange): boolean {
  return ((address ^ range.address) & range.mask) === 0;
}

function parseRange(text: string): AddressRange {
  const [, host = '', bits = '32'] = /^([^/]+)(?:\/(\d{1,2}))?$/.exec(text.replace(/^localhost$/i, '127.0.0.1')) ?? [];
  if (!isIpv4(host) || Number(bits) > 32) {
    throw new InputError(`${quote(text)} is not an address such as 192.168.1.20, or a subnet such as 192.168.1.0/24`);
  }
  const address = host.split('.').reduce((sum, octet) => (sum << 8) | Number(octet), 0);
  return { address, mask: Number(bits) === 0 ? 0 : -1 << (32 - Number(bits)) };
}

/** `any`, or addresses and subnets. */
export function parseSenders(text: string): AddressRange[] {
  if (/^(any)?$/i.test(text.trim())) return [{ address: 0, mask: 0 }];
  const items = text.split(/[,;\s]+/).filter(Boolean);
  if (items.length === 0) throw new InputError('write any, or at least one address');
  return items.map(parseRange);
}

export function isListed(address: number, ranges: readonly AddressRange[]): boolean {
  for (let i = 0; i < ranges.length; i++) if (isInRange(address, ranges[i])) return true;
  return false;
}
