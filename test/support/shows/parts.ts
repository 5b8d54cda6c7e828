import { NETWORK_PART } from '../network/show-part.js';
import { CuesPart } from './cues.js';
import { linkPart } from './link.js';
import { OWN_TIME_PART } from './own-time.js';
import type { ShowPart } from './show.js';
import { USB_PART } from './usb.js';

/** Every source and output beyond LTC and DIN MTC. Each call makes them anew, for one show. */
export function showParts(): ShowPart[] {
  return [NETWORK_PART, linkPart(), USB_PART, OWN_TIME_PART, new CuesPart()];
}
