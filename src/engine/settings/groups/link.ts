import { InputError, quote } from '../../errors.js';
import { LINK_PORT, MAX_HOSTS, MAX_NAME_LENGTH, MQTT_PORT } from '../../link/limits.js';
import { formatEndpoint, parseEndpoint } from '../../network/address.js';
import type { SettingGroup } from '../spec.js';

/** The addresses in `link.join`. With none, hosts are looked for. */
export function joinAddresses(text: string): string[] {
  if (/^(auto|off)?$/i.test(text.trim())) return [];
  const addresses = text.split(/[,;\s]+/).filter(Boolean);
  if (addresses.length > MAX_HOSTS) throw new InputError(`give at most ${MAX_HOSTS} addresses`);
  return addresses.map((address) => {
    const endpoint = parseEndpoint(address, LINK_PORT);
    if (endpoint.port === 0) throw new InputError(`${quote(address)} is not HOST:PORT with a port from 1 up`);
    return formatEndpoint(endpoint);
  });
}

export const LINK_SETTINGS = {
  title: 'Link',
  settings: {
    'link.role': {
      type: 'choice',
      choices: ['off', 'host', 'client', 'standby'],
      default: 'off',
      label: 'Role',
      help: 'A host gives its time and its show to clients. A standby is a client that takes over if the host fails.',
      disrupts: true,
    },
    'link.token': {
      type: 'text',
      maxLength: 200,
      secret: true,
      default: '',
      label: 'Token',
      help: 'The secret that all boxes of one link share. Make it long: a short one can be guessed from recorded traffic.',
      disrupts: true,
    },
    'link.listen': {
      type: 'endpoint',
      standardPort: LINK_PORT,
      default: `0.0.0.0:${LINK_PORT}`,
      label: 'Listen on',
      help: 'Where a host or a standby serves, by both UDP and TCP. On a loopback address it announces nothing.',
      disrupts: true,
    },
    'link.join': {
      type: 'text',
      maxLength: 500,
      check: joinAddresses,
      default: 'auto',
      label: 'Join',
      help: "The host's HOST or HOST:PORT, or several separated by commas. Auto looks for it by mDNS and by broadcast.",
      disrupts: true,
    },
    'link.name': {
      type: 'text',
      maxLength: MAX_NAME_LENGTH,
      default: '',
      label: 'Name',
      help: "This box in the roster. While it is empty, the machine's host name is used.",
      disrupts: true,
    },
    'link.supply': {
      type: 'switch',
      default: false,
      label: 'Supply time',
      help: 'A client offers the host the timecode that it generates or reads from its own inputs.',
    },
    'link.suppliers': {
      type: 'text',
      maxLength: 500,
      default: '',
      label: 'Suppliers',
      help: 'The names of the clients whose timecode a host takes as its Link input, separated by commas.',
    },
    'link.broker': {
      type: 'endpoint',
      standardPort: MQTT_PORT,
      default: 'off',
      label: 'Outside broker',
      help: 'An MQTT broker, such as Mosquitto, that a host uses in place of its own. Its clients are told of it.',
      disrupts: true,
    },
  },
} as const satisfies SettingGroup;
