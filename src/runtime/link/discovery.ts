// Finding hosts, by mDNS and by broadcast. What is found is only an address to try: the datagrams prove the rest.
import { createSocket, type Socket } from 'node:dgram';
import { networksOf } from '../../drivers/network/interfaces.js';
import { announce, browse, type Stop } from '../../drivers/network/mdns.js';
import { DISCOVERY_PORT } from '../../engine/link/limits.js';
import { ANY_ADDRESS, broadcastOf, formatAddress, type Place, parseAddress } from '../../engine/network/address.js';

const SERVICE = { type: 'timekeeper', protocol: 'udp' } as const;
/** A probe and its answer are the same length, so a forged sender gains nothing. */
const PROBE_BYTES = 20;
const [PROBE, ANSWER] = ['TKLK1?', 'TKLK1!'];
const AT = { group: 6, address: 14, port: 18 } as const;

type ProbeKind = typeof PROBE | typeof ANSWER;

export function writeProbe(kind: ProbeKind, group: string, { address, port }: Readonly<Place>): Buffer {
  const bytes = Buffer.alloc(PROBE_BYTES);
  bytes.write(kind);
  bytes.write(group, AT.group, 'hex');
  bytes.writeInt32BE(address, AT.address);
  bytes.writeUInt16BE(port, AT.port);
  return bytes;
}

export function readProbe(kind: ProbeKind, group: string, bytes: Buffer): Place | null {
  if (bytes.length !== PROBE_BYTES || bytes.toString('latin1', 0, AT.group) !== kind) return null;
  if (bytes.toString('hex', AT.group, AT.address) !== group) return null;
  return { address: bytes.readInt32BE(AT.address), port: bytes.readUInt16BE(AT.port) };
}

/** Without its port, or without a network, the other way of finding may still work. */
function openSocket(): Socket {
  return createSocket({ type: 'udp4', reuseAddr: true }).on('error', () => {});
}

export function advertise(group: string, name: string, role: string, listen: Readonly<Place>): Stop {
  const answer = writeProbe(ANSWER, group, listen);
  const socket = openSocket().bind(DISCOVERY_PORT);
  socket.on('message', (bytes, from) => {
    if (from.port > 0 && readProbe(PROBE, group, bytes)) socket.send(answer, from.port, from.address, () => {});
  });
  // Boxes made from one image share a name.
  const unique = `${name.slice(0, 40)} (${Math.random().toString(36).slice(2, 6)})`;
  const stop = announce({ ...SERVICE, ...listen, name: unique, txt: { v: '1', group, role } });
  return () => {
    socket.close();
    return stop();
  };
}

export class Search {
  /** The name of a host that was found, and has another token. */
  stranger: string | null = null;
  private readonly socket = openSocket();
  private readonly stopBrowsing: Stop;
  private isBound = false;

  constructor(
    private readonly group: string,
    onFound: (host: Place) => void,
  ) {
    this.socket.bind(0, () => {
      this.socket.setBroadcast(true);
      this.isBound = true;
    });
    this.socket.on('message', (bytes, from) => {
      const host = readProbe(ANSWER, group, bytes);
      if (host?.port) onFound(host.address === ANY_ADDRESS ? { ...host, address: parseAddress(from.address) } : host);
    });
    this.stopBrowsing = browse(SERVICE, ({ name, address, port, txt }) => {
      if (txt.group === group) onFound({ address, port });
      else this.stranger = name;
    });
  }

  probe(): void {
    const probe = writeProbe(PROBE, this.group, { address: 0, port: 0 });
    for (const network of this.isBound ? networksOf() : []) {
      this.socket.send(probe, DISCOVERY_PORT, formatAddress(broadcastOf(network)), () => {});
    }
  }

  stop(): Promise<void> {
    this.socket.close();
    return this.stopBrowsing();
  }
}
