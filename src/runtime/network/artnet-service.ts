import { listInterfaces } from '../../drivers/network/interfaces.js';
import type { ArtNetSurroundings } from '../../engine/artnet/node.js';
import { formatPlace } from '../../engine/network/address.js';
import type { ArtNetStatus } from '../../ui/network-status.js';
import type { Service, ServiceContext } from '../services/service.js';
import type { ArtNetNews } from './artnet-task.js';
import { keeperOf, keepLookingUp, nameOnNetwork } from './look-around.js';
import { logSecondSender, senderWarnings } from './senders-view.js';

export function start(context: ServiceContext): Service {
  let status: ArtNetStatus = { sendingTo: null, listeningOn: null, sender: null, secondSender: null, heldBack: false };
  context.task('artnet').onMessage((message) => {
    logSecondSender(context, 'artnet', status, message as ArtNetNews);
    status = { ...status, ...(message as ArtNetNews) };
  });
  const keep = keeperOf<ArtNetSurroundings>(context, 'artnet');
  keepLookingUp(context, context.settings['artnet.send'], (target) => {
    status = { ...status, sendingTo: target && formatPlace(target) };
    keep({ name: nameOnNetwork(context.box.settings.current['artnet.name']), target, addresses: listInterfaces() });
  });
  return { status: () => status, warnings: () => senderWarnings('artnet', status) };
}
