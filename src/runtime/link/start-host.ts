import { systemClock } from '../../drivers/clock/system-clock.js';
import { isLoopback, type Place } from '../../engine/network/address.js';
import type { ServiceContext } from '../services/service.js';
import type { BusListener, HostBus } from './bus.js';
import { HostSide } from './host-side.js';
import type { LinkKeys } from './keys.js';
import { showChannelOf } from './show-channel.js';
import { TicketGate } from './ticket.js';

export interface HostSetup {
  readonly keys: LinkKeys;
  readonly name: string;
  readonly listen: Place;
  readonly broker: Place | null;
}

/** Each broker library costs over 10 MB, so only the one in use is loaded. */
async function openBus(context: ServiceContext, { keys, listen, broker }: HostSetup, side: HostSide): Promise<HostBus> {
  const listener: BusListener = (topic, payload) => side.hear(topic, payload);
  if (broker) return new (await import('./outside-broker.js')).OutsideBroker(broker, listener);
  const { EmbeddedBroker } = await import('./embedded-broker.js');
  const gate = new TicketGate(keys);
  const refused = context.counter('linkConnectionsRefused');
  return EmbeddedBroker.open(listen, {
    listener,
    admits: (ticket) => side.session !== 0 && gate.admits(ticket, side.session, systemClock.nowS()),
    onRefused: () => refused.add(),
  });
}

/** Opens the broker, serves the box's show, and lets clients find it. */
export async function startHost(context: ServiceContext, setup: HostSetup): Promise<HostSide> {
  const { keys, name, listen } = setup;
  const dropped = context.counter('linkMessagesDropped');
  const side = new HostSide(keys, name, {
    onDrop: () => dropped.add(),
    onMember(entry, isPresent) {
      const message = `${entry.name} (${entry.address}) ${isPresent ? 'joined' : 'left'} the link`;
      context.log({ kind: 'link-roster', severity: isPresent ? 'info' : 'warning', message });
    },
  });
  const bus = await openBus(context, setup, side);
  side.bus = bus;
  context.onStop(() => bus.close());

  const shows = showChannelOf(context.box);
  side.setShow(shows.document);
  context.onStop(shows.onPublish((document) => side.setShow(document)));

  if (!isLoopback(listen.address)) {
    const { advertise } = await import('./discovery.js');
    context.onStop(advertise(keys.group, name, context.settings['link.role'], listen));
  }
  return side;
}
