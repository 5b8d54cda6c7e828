import { formatPlace } from '../../engine/network/address.js';
import { BLANK_TIMECODE, type OscSurroundings } from '../../engine/osc/timecode-output.js';
import { encodeOsc } from '../../media/osc.js';
import type { OscOutputStatus } from '../../ui/network-status.js';
import type { Service, ServiceContext } from '../services/service.js';
import { keeperOf, keepLookingUp } from './look-around.js';

export function start(context: ServiceContext): Service {
  const message = [...encodeOsc({ address: context.settings['osc.address'], args: [BLANK_TIMECODE] })];
  const keep = keeperOf<OscSurroundings>(context, 'osc');
  let status: OscOutputStatus = { sendingTo: null };
  keepLookingUp(context, context.settings['osc.send'], (target) => {
    status = { sendingTo: target && formatPlace(target) };
    keep({ target, message });
  });
  return { status: () => status };
}
