import type { Stop } from '../../drivers/network/mdns.js';
import { formatPlace, isLoopback, type Place } from '../../engine/network/address.js';
import type { RtpMidiSurroundings } from '../../engine/rtp-midi/endpoint.js';
import { MAX_NAME_BYTES } from '../../engine/rtp-midi/session-packet.js';
import type { RtpMidiPeerStatus, RtpMidiStatus } from '../../ui/network-status.js';
import type { Service, ServiceContext } from '../services/service.js';
import { keeperOf, keepLookingUp, nameOnNetwork } from './look-around.js';
import type { RtpMidiNews } from './rtp-midi-task.js';
import { logSecondSender, senderWarnings } from './senders-view.js';

function nameBytes(name: string): number[] {
  const bytes = new Uint8Array(MAX_NAME_BYTES);
  return [...bytes.subarray(0, new TextEncoder().encodeInto(name, bytes).written)];
}

function logPeers(context: ServiceContext, was: readonly RtpMidiPeerStatus[], now: readonly RtpMidiPeerStatus[]): void {
  const only = (these: typeof was, others: typeof was): RtpMidiPeerStatus[] =>
    these.filter((peer) => !others.some(({ address, state }) => address === peer.address && state === peer.state));
  const log = ({ name, address }: RtpMidiPeerStatus, severity: 'info' | 'warning', what: string): void =>
    context.log({ kind: 'session', severity, input: 'mtc-rtp', message: `RTP-MIDI peer ${name || address} ${what}` });
  for (const peer of only(was, now)) if (peer.state === 'connected') log(peer, 'warning', 'left');
  for (const peer of only(now, was)) {
    if (peer.state === 'connected') log(peer, 'info', 'joined');
    if (peer.state === 'refused') log(peer, 'warning', 'refuses the invitation');
  }
}

/** Returns a function that keeps the announcement to a name and place, or withdraws it. */
function announcer(context: ServiceContext): (name: string, place: Readonly<Place> | null) => void {
  let announced = '';
  let running: Promise<Stop | undefined> = Promise.resolve(undefined);
  function announce(name: string, place: Readonly<Place> | null): void {
    const wanted = place ? `${name} ${formatPlace(place)}` : '';
    if (wanted === announced) return;
    announced = wanted;
    running = running
      .then(async (stop) => {
        await stop?.();
        if (!place) return undefined;
        const mdns = await import('../../drivers/network/mdns.js');
        return mdns.announce({ name, type: 'apple-midi', protocol: 'udp', ...place });
      })
      .catch((error) => void context.fail(error));
  }
  context.onStop(() => {
    announce('', null);
    return running;
  });
  return announce;
}

export function start(context: ServiceContext): Service {
  const { settings } = context.box;
  const listens = context.settings['rtpmidi.listen'] !== 'off';
  const announce = announcer(context);
  const keep = keeperOf<RtpMidiSurroundings>(context, 'rtpmidi');
  let status: RtpMidiStatus = { name: '', listeningOn: null, sender: null, secondSender: null, peers: [] };
  let place: Readonly<Place> | null = null;

  function refresh(): void {
    const name = nameOnNetwork(settings.current['rtpmidi.name']);
    status = { ...status, name, listeningOn: place && formatPlace(place) };
    announce(name, place && !isLoopback(place.address) && settings.current['rtpmidi.announce'] ? place : null);
  }

  context.task('rtpmidi').onMessage((message) => {
    const { local, ...news } = message as RtpMidiNews;
    logSecondSender(context, 'mtc-rtp', status, news);
    logPeers(context, status.peers, news.peers);
    status = { ...status, ...news };
    place = listens ? local : null;
    refresh();
  });
  keepLookingUp(context, context.settings['rtpmidi.invite'], (target) => {
    refresh();
    keep({ name: nameBytes(status.name), target });
  });
  return { status: () => status, warnings: () => senderWarnings('mtc-rtp', status) };
}
