import { systemClock } from '../../drivers/clock/system-clock.js';
import { messageOf } from '../../engine/errors.js';
import type { RosterEntry } from '../../engine/link/status.js';
import type { HostBus } from './bus.js';
import { type LinkKeys, seal, unseal } from './keys.js';
import { type Heartbeat, readHeartbeat, topicRoot, writeNote, writeShow } from './messages.js';
import { Roster } from './roster.js';

/** A large show may take this long to cross a slow network, and is not sent to the same client again meanwhile. */
const RESEND_S = 20;
const REVISIONS_PER_S = 10;

export interface HostHooks {
  onDrop(): void;
  onMember(entry: RosterEntry, isPresent: boolean): void;
}

/** The host's share of the link beside time: who has joined, and the show. */
export class HostSide {
  readonly roster: Roster;
  bus: HostBus | null = null;
  /** Of the wire thread's station, or 0 until it runs. */
  session = 0;
  showProblem: string | null = null;

  private document: unknown;
  private isEdited = false;
  private revision = 0;
  private packedShow: Buffer | null = null;
  /** When each connection was sent this revision, oldest first. */
  private readonly shown = new Map<string, number>();

  constructor(
    private readonly keys: LinkKeys,
    private readonly name: string,
    private readonly hooks: HostHooks,
  ) {
    this.roster = new Roster((entry, isPresent) => {
      hooks.onMember(entry, isPresent);
      if (entry.role === 'standby') this.sendNote('all');
    });
  }

  /** It goes out on the next `tend`, so a burst of edits is packed once. Undefined is nothing to serve. */
  setShow(document: unknown): void {
    this.document = document;
    this.isEdited = document !== undefined;
    if (!this.isEdited) this.packedShow = null;
  }

  tend(session: number, nowS: number): void {
    this.session = session;
    if (session === 0) return;
    this.bus?.tend(`${topicRoot(this.keys.group, session)}/host`, nowS);
    this.roster.expire(nowS);
    for (const [connection, sentS] of this.shown) if (nowS - sentS > RESEND_S) this.shown.delete(connection);
    if (this.isEdited) this.spreadShow(nowS);
  }

  hear(topic: string, payload: Buffer): void {
    const plain = unseal(this.keys, topic, payload);
    const message = plain && readHeartbeat(plain);
    if (message && 'gone' in message) this.roster.part(message);
    else if (message && this.roster.hear(message, systemClock.nowS())) this.answer(message);
    else this.hooks.onDrop();
  }

  private answer({ connection, revision }: Heartbeat): void {
    this.sendNote(connection);
    if (!this.packedShow || revision === this.revision || this.shown.has(connection)) return;
    this.shown.set(connection, systemClock.nowS());
    this.send(`${connection}/show`, this.packedShow);
  }

  private spreadShow(nowS: number): void {
    // Counted from the clock, revisions go on rising if this service restarts within one session.
    const revision = Math.max(this.revision + 1, Math.floor(nowS * REVISIONS_PER_S));
    this.isEdited = false;
    try {
      this.packedShow = writeShow({ revision, document: this.document });
      this.revision = revision;
      this.showProblem = null;
      this.shown.clear();
      this.send('all/show', this.packedShow);
    } catch (error) {
      this.showProblem = messageOf(error);
    }
  }

  private sendNote(to: string): void {
    const { name, roster } = this;
    const note = { name, sentS: systemClock.nowS(), clients: roster.count, standbys: roster.standbyAddresses() };
    this.send(`${to}/note`, writeNote(note));
  }

  private send(subtopic: string, plain: Buffer): void {
    const topic = `${topicRoot(this.keys.group, this.session)}/${subtopic}`;
    this.bus?.publish(topic, seal(this.keys, topic, plain));
  }
}
