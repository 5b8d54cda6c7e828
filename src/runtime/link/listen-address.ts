import { DeviceError } from '../../drivers/device-error.js';
import type { Peer } from '../../drivers/network/datagram-socket.js';
import { resolvePeer } from '../../drivers/network/resolve.js';
import { LINK_PORT } from '../../engine/link/limits.js';
import type { Settings } from '../../engine/settings/schema.js';
import { parseEndpoint } from '../../engine/settings/value.js';

/** Where a host or a standby serves. */
export function listenAddress(settings: Settings): Promise<Peer> {
  const text = settings['link.listen'];
  if (parseEndpoint(text)?.port) return resolvePeer(text);
  throw new DeviceError(
    'Link',
    `link.listen is ${text}`,
    `Give a HOST:PORT for clients, such as 0.0.0.0:${LINK_PORT}.`,
  );
}
