import { formatPlace, type Place } from '../../engine/network/address.js';
import { DeviceError } from '../device-error.js';

const FAULTS: Readonly<Record<string, readonly [string, string]>> = {
  EADDRINUSE: ['the port is in use', 'Stop the program that holds it ("ss -ulpn" names it), or choose another port.'],
  EADDRNOTAVAIL: ['this machine has no such address', 'Use one of its addresses, or 0.0.0.0 for all of them.'],
  EACCES: ['this user may not use the port', 'Choose a port from 1024 up.'],
};

/** `code` is an errno name. */
export function bindError(local: Readonly<Place>, code: string): DeviceError {
  const [reason, remedy] = FAULTS[code] ?? [`it cannot be opened (${code})`, 'Check the network settings.'];
  return new DeviceError(`UDP ${formatPlace(local)}`, reason, remedy);
}
