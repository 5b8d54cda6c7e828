import { DeviceError } from '../../drivers/device-error.js';
import { resolvePlace } from '../../drivers/network/resolve.js';
import { LINK_PORT } from '../../engine/link/limits.js';
import { type Place, parseEndpoint } from '../../engine/network/address.js';
import type { Settings } from '../../engine/settings/schema.js';

/** Where a host or a standby serves. */
export function listenAddress(settings: Settings): Promise<Place> {
  const text = settings['link.listen'];
  if (text !== 'off' && parseEndpoint(text).port !== 0) return resolvePlace(text);
  throw new DeviceError(
    'Link',
    `link.listen is ${text}`,
    `Give a HOST:PORT for clients, such as 0.0.0.0:${LINK_PORT}.`,
  );
}
