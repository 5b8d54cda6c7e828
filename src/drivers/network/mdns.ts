// DNS-SD over mDNS, for the main thread. Nothing is sent for a loopback address.
import type { EventEmitter } from 'node:events';
import { Bonjour, type Browser } from 'bonjour-service';
import { ANY_ADDRESS, formatAddress, type Place, tryParseAddress } from '../../engine/network/address.js';
import { networksOf } from './interfaces.js';

/** How often to look for a network that has come or gone. */
const RESCAN_MS = 2000;
const FIRST_QUERY_MS = 1000;
const MAX_QUERY_MS = 60_000;
/** What RFC 6762 advises. The library's own would list a box that lost its power for eight hours. */
const MAX_TTL_S = 4500;
/** A DNS label holds 63 bytes. */
const MAX_NAME_BYTES = 63;

export interface ServiceType {
  /** Without the underscore, as `apple-midi`. */
  readonly type: string;
  readonly protocol: 'udp' | 'tcp';
}

export interface Announcement extends ServiceType, Readonly<Place> {
  /** It is not checked against others on the network, so make it unique. */
  readonly name: string;
  /** A TXT record may not be empty, so there is a default. */
  readonly txt?: Readonly<Record<string, string>>;
}

export interface FoundService extends Readonly<Place> {
  readonly name: string;
  readonly txt: Readonly<Record<string, unknown>>;
}

export type Stop = () => Promise<void>;

interface DnsRecord {
  readonly type: string;
  readonly ttl: number;
  readonly data: unknown;
}

interface MdnsSocket extends EventEmitter {
  respond(response: DnsRecord[] | { answers: DnsRecord[]; additionals?: DnsRecord[] }, done: () => void): void;
}

/** The library keeps it private, and offers no other way to its errors or to what it sends. */
function socketOf(bonjour: Bonjour): MdnsSocket {
  return (bonjour as unknown as { server: { mdns: MdnsSocket } }).server.mdns;
}

/** The library gives every address of the machine on each network, and a peer may choose one that it cannot reach. */
function correctResponses(socket: MdnsSocket, local: string): void {
  const respond = socket.respond.bind(socket);
  const correct = (records: readonly DnsRecord[] = []): DnsRecord[] =>
    records
      .filter(({ type, data }) => type !== 'A' || data === local)
      .map((record) => ({ ...record, ttl: Math.min(record.ttl, MAX_TTL_S) }));
  socket.respond = (response, done) => {
    const { answers, additionals } = Array.isArray(response) ? { answers: response, additionals: [] } : response;
    respond({ answers: correct(answers), additionals: correct(additionals) }, done);
  };
}

/** Announces a service on the networks that its `address` serves. Stopping says goodbye. */
export function announce({ name, type, protocol, address, port, txt = { txtvers: '1' } }: Announcement): Stop {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(MAX_NAME_BYTES));
  return onEachNetwork(address, (bonjour, local) => {
    // The machine's own name may belong to another responder, or be the same on every box.
    const host = `timekeeper-${local.replaceAll('.', '-')}.local`;
    correctResponses(socketOf(bonjour), local);
    bonjour.publish({ name: name.slice(0, read), type, protocol, port, txt, host, disableIPv6: true, probe: false });
    return () => new Promise((resolve) => bonjour.unpublishAll(() => resolve()));
  });
}

/** Calls `onFound` for each service of a type, and again now and then while it is there. */
export function browse({ type, protocol }: ServiceType, onFound: (service: FoundService) => void): Stop {
  return onEachNetwork(ANY_ADDRESS, (bonjour) => {
    let browser: Browser | undefined;
    let timer: NodeJS.Timeout;
    // A browser reports a name once, even if its address changes, so each query has a new one.
    function query(waitMs: number): void {
      browser?.stop();
      browser = bonjour.find({ type, protocol }, ({ name, port, txt, referer }) => {
        const address = tryParseAddress(referer?.address ?? '');
        if (address !== null && port > 0) onFound({ name, address, port, txt: Object(txt) });
      });
      timer = setTimeout(query, waitMs, Math.min(2 * waitMs, MAX_QUERY_MS));
    }
    query(FIRST_QUERY_MS);
    return async () => clearTimeout(timer);
  });
}

/** One socket sends on one network only, and on none without a default route, so each network gets its own. */
function onEachNetwork(bound: number, start: (bonjour: Bonjour, local: string) => Stop): Stop {
  const running = new Map<string, Stop>();
  function open(local: string): Stop {
    const ignore = (): void => {};
    const bonjour = new Bonjour({ interface: local, bind: '0.0.0.0' } as object, ignore);
    // mDNS is a convenience: if its port is barred, addresses can still be typed.
    socketOf(bonjour).on('error', ignore);
    const stop = start(bonjour, local);
    return () => stop().then(() => bonjour.destroy());
  }
  async function keepOnly(locals: readonly string[]): Promise<void> {
    const gone = [...running].filter(([local]) => !locals.includes(local));
    for (const [local] of gone) running.delete(local);
    for (const local of locals) if (!running.has(local)) running.set(local, open(local));
    await Promise.all(gone.map(([, stop]) => stop()));
  }
  const rescan = (): void => void keepOnly(networksOf(bound).map(({ address }) => formatAddress(address)));
  const timer = setInterval(rescan, RESCAN_MS);
  rescan();
  return () => {
    clearInterval(timer);
    return keepOnly([]);
  };
}
