import { InputError, quote } from '../../errors.js';
import { isIpv4 } from '../../network/address.js';
import type { SettingGroup } from '../spec.js';

function checkHost(text: string): void {
  const ipv6 = /^[\da-f.]*(:[\da-f.]*){2,7}$/i.test(text);
  if (text === 'localhost' || isIpv4(text) || ipv6) return;
  throw new InputError(`${quote(text)} is not an IP address; 0.0.0.0 is every network, and 127.0.0.1 is none`);
}

// The message must not repeat the text, since it may be logged.
function checkPin(text: string): void {
  if (!/^([!-~]{4,})?$/.test(text)) throw new InputError('use 4 or more digits, letters or signs, with no spaces');
}

function checkNames(text: string): void {
  if (!/^[\w.,\s-]*$/.test(text)) throw new InputError(`${quote(text)} is not host names separated by commas`);
}

export const WEB_SETTINGS = {
  title: 'Web',
  settings: {
    'web.host': {
      type: 'text',
      maxLength: 45,
      check: checkHost,
      default: '127.0.0.1',
      label: 'Listen on',
      help: 'The address of the console and the API. 127.0.0.1 serves this machine only; 0.0.0.0 serves every network.',
    },
    'web.port': {
      type: 'number',
      min: 0,
      max: 65_535,
      step: 1,
      default: 8012,
      label: 'Port',
      help: 'The port of the console and the API. 0 takes any free one.',
    },
    'web.pin': {
      type: 'text',
      maxLength: 64,
      check: checkPin,
      secret: true,
      default: '',
      label: 'PIN',
      help: "Guards changes from every address. While it is empty, the box's own PIN guards all but this machine.",
    },
    'web.names': {
      type: 'text',
      maxLength: 500,
      check: checkNames,
      default: '',
      label: 'Other names',
      help: 'DNS names by which the box may be reached, separated by commas. Its addresses, host name and .local name always work.',
    },
  },
} as const satisfies SettingGroup;
