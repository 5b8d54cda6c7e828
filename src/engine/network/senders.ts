// Lists of addresses and subnets, as settings hold them.
import { InputError, quote } from '../errors.js';
import { isInSubnet, type Subnet, tryParseAddress } from './address.js';

function parseSubnet(text: string): Subnet {
  const [, host = '', bits = '32'] = /^([^/]+)(?:\/(\d{1,2}))?$/.exec(text) ?? [];
  const address = tryParseAddress(host);
  if (address === null || Number(bits) > 32) {
    throw new InputError(`${quote(text)} is not an address such as 192.168.1.20, or a subnet such as 192.168.1.0/24`);
  }
  return { address, mask: Number(bits) === 0 ? 0 : -1 << (32 - Number(bits)) };
}

/** `any`, or addresses and subnets. */
export function parseSenders(text: string): Subnet[] {
  if (/^(any)?$/i.test(text.trim())) return [{ address: 0, mask: 0 }];
  const items = text.split(/[,;\s]+/).filter(Boolean);
  if (items.length === 0) throw new InputError('write any, or at least one address');
  return items.map(parseSubnet);
}

export function isListed(address: number, subnets: readonly Subnet[]): boolean {
  for (let i = 0; i < subnets.length; i++) if (isInSubnet(address, subnets[i])) return true;
  return false;
}
