import { quote } from '../../engine/errors.js';
import { MAX_HOSTS } from '../../engine/link/limits.js';
import { formatPlace, isSamePlace, type Place, parsePlace } from '../../engine/network/address.js';
import { PlaceFinder } from '../network/place-finder.js';
import { BackOff } from './back-off.js';
import type { Search } from './discovery.js';

/** How often a client that has a host looks for others. */
const LOOK_S = 30;

/** The addresses that a client tries: those that it was given or has found, and its host's standbys. */
export class HostList {
  private readonly given: readonly PlaceFinder[];
  private found: Place[] = [];
  private standbys: readonly string[] = [];
  private search: Search | null = null;
  private readonly backOff = new BackOff();
  private lookedS = -Infinity;
  private announced = '';

  constructor(
    private readonly addresses: readonly string[],
    private readonly onChange: (hosts: Place[]) => void,
  ) {
    this.given = addresses.map((address) => new PlaceFinder(address));
  }

  async start(group: string): Promise<void> {
    if (this.addresses.length > 0) return;
    const { Search } = await import('./discovery.js');
    this.search = new Search(group, (host) => {
      this.found = [host, ...this.found.filter((other) => !isSamePlace(other, host))].slice(0, MAX_HOSTS);
    });
  }

  /** Why there may be no host. */
  get advice(): string {
    const problem = this.given.find((finder) => finder.problem)?.problem;
    if (problem) return problem;
    const tried = this.search ? this.found.map(formatPlace) : this.addresses;
    if (tried.length > 0) return `No answer from ${tried.join(', ')}. Check the host, the network and the token.`;
    if (this.search?.stranger) return `The host ${quote(this.search.stranger)} has another token.`;
    return 'No host was found. Check the network and the token, or give its address.';
  }

  /** `standbys` is undefined while the host has not named them. */
  tend(hasHost: boolean, standbys: readonly string[] | undefined, nowS: number): void {
    this.standbys = standbys ?? this.standbys;
    if (hasHost) this.backOff.reset();
    if (hasHost ? nowS - this.lookedS > LOOK_S : this.backOff.allows(nowS)) {
      this.lookedS = nowS;
      this.search?.probe();
      for (const finder of this.given) void finder.look();
    }
    const hosts = [
      ...this.given.flatMap(({ place }) => place ?? []),
      ...this.standbys.flatMap(placesOf),
      ...this.found,
    ];
    const summary = hosts.map(formatPlace).sort().join();
    if (summary !== this.announced) this.onChange(hosts);
    this.announced = summary;
  }

  async stop(): Promise<void> {
    await this.search?.stop();
  }
}

function placesOf(text: string): Place[] {
  try {
    return [parsePlace(text)];
  } catch {
    return [];
  }
}
