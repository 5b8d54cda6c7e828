import { LINK_TIMES, MAX_CLIENTS, MAX_HOSTS } from '../../engine/link/limits.js';
import type { RosterEntry } from '../../engine/link/status.js';
import { tagOfName } from './keys.js';
import type { Goodbye, Heartbeat } from './messages.js';

/** Three missed heartbeats. A heartbeat older than this is not believed either, so a recording revives nobody. */
const ABSENT_S = 3 * LINK_TIMES.heartbeatS + 1;

interface Member {
  heartbeat: Heartbeat;
  readonly tag: number;
  isPresent: boolean;
}

/** Who has joined a host. */
export class Roster {
  count = 0;
  private readonly members = new Map<string, Member>();
  private readonly standbys = new Map<string, string>();

  constructor(private readonly onChange: (entry: RosterEntry, isPresent: boolean) => void) {}

  /** By name. */
  entries(): RosterEntry[] {
    return [...this.members.values()]
      .filter(({ isPresent }) => isPresent)
      .map(({ heartbeat: { name, role, version, address, offsetUs, roundTripUs } }) => {
        return { name, role, version, address, offsetUs, roundTripUs };
      })
      .sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  }

  nameOf(tag: number): string | undefined {
    return [...this.members.values()].find((member) => member.tag === tag)?.heartbeat.name;
  }

  standbyAddresses(): string[] {
    return [...this.standbys.values()].slice(0, MAX_HOSTS - 1);
  }

  /** Returns false for one that is stale, or one too many. */
  hear(heartbeat: Heartbeat, nowS: number): boolean {
    const known = this.members.get(heartbeat.id);
    if (Math.abs(nowS - heartbeat.sentS) >= ABSENT_S) return false;
    if (known ? heartbeat.sentS <= known.heartbeat.sentS : this.count >= MAX_CLIENTS) return false;
    const member = known ?? { heartbeat, tag: tagOfName(heartbeat.name), isPresent: false };
    member.heartbeat = heartbeat;
    this.members.set(heartbeat.id, member);
    this.mark(member, true);
    return true;
  }

  part({ id, connection }: Goodbye): void {
    const member = this.members.get(id);
    if (member?.heartbeat.connection === connection) this.mark(member, false);
  }

  expire(nowS: number): void {
    for (const [id, member] of this.members) {
      if (nowS - member.heartbeat.sentS < ABSENT_S) continue;
      this.members.delete(id);
      this.mark(member, false);
    }
  }

  private mark(member: Member, isPresent: boolean): void {
    const { heartbeat } = member;
    if (member.isPresent === isPresent) return;
    member.isPresent = isPresent;
    this.count += isPresent ? 1 : -1;
    if (isPresent && heartbeat.role === 'standby') this.standbys.set(heartbeat.id, heartbeat.address);
    else this.standbys.delete(heartbeat.id);
    this.onChange(heartbeat, isPresent);
  }
}
