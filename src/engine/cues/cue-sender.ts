import { MTC_NOTICE_S } from '../midi/mtc-sender.js';
import { timeOfPosition } from '../sync/timeline.js';
import { OutputTap } from '../wire/output-tap.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { CuePass } from './cue-pass.js';
import { MessageTimes } from './message-times.js';
import type { MessageTable } from './program.js';

/** A table, and room for everything that sending it needs. */
interface Loaded {
  readonly times: MessageTimes;
  /** A ring of the messages that were reached and still wait for the wire. */
  readonly owed: Uint32Array;
  readonly bytes: Uint8Array;
}

/** Sends one table's messages as the timeline reaches them. What was reached is sent even if the timeline then stops. */
export class CueSender implements TimedSender {
  armed = false;
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  bytes: Uint8Array;
  /** Of the planned message. */
  tag = 0;
  revision = 0;
  readonly tap = new OutputTap(MTC_NOTICE_S, false);

  private readonly tapped: WireMoment = { timeline: this.tap.line, nowS: 0 };
  private readonly pass: CuePass;
  private loaded: Loaded;
  private coming: Loaded | undefined;
  private owedFirst = 0;
  private owedCount = 0;
  private staged = -1;

  constructor(table: MessageTable) {
    this.loaded = this.prepare(table);
    this.bytes = this.loaded.bytes;
    this.pass = new CuePass(this.loaded.times);
  }

  /** Takes effect once nothing of the old table is owed. It allocates, so call it only when the show changes. */
  load(table: MessageTable): void {
    this.coming = this.prepare(table);
  }

  plan(moment: Readonly<WireMoment>): void {
    const { pass, tapped } = this;
    const { line } = this.tap;
    if (!this.armed) this.owedCount = 0;
    if (this.coming && this.owedCount === 0) this.swap(this.coming);
    this.tap.update(moment);
    tapped.nowS = moment.nowS;
    pass.follow(tapped);
    while (pass.reached(tapped)) this.owe(pass.take());
    if (this.owedCount > 0) {
      this.stage(this.loaded.owed[this.owedFirst]);
      this.dueS = Math.min(this.dueS, moment.nowS);
    } else if (this.armed && line.motion === 'running' && line.framesPerSecond > 0 && pass.nextFrame < Infinity) {
      this.stage(pass.peek());
      this.dueS = Math.max(line.sinceS, timeOfPosition(line, pass.nextFrame));
    } else {
      this.dueS = Number.POSITIVE_INFINITY;
    }
  }

  sent(): void {
    if (this.owedCount === 0) this.owe(this.pass.take());
    this.owedFirst = (this.owedFirst + 1) % this.loaded.owed.length;
    this.owedCount--;
  }

  private prepare(table: MessageTable): Loaded {
    const times = new MessageTimes(table, this.tap.line.rate);
    return { times, owed: new Uint32Array(table.tags.length), bytes: new Uint8Array(table.longest) };
  }

  private swap(loaded: Loaded): void {
    this.loaded = loaded;
    this.coming = undefined;
    this.bytes = loaded.bytes;
    this.owedFirst = 0;
    this.staged = -1;
    this.pass.adopt(loaded.times);
  }

  // The ring is full only if a whole pass of the show is still owed, and then more cannot help.
  private owe(message: number): void {
    const { owed } = this.loaded;
    if (this.armed && this.owedCount < owed.length) owed[(this.owedFirst + this.owedCount++) % owed.length] = message;
  }

  private stage(message: number): void {
    if (message === this.staged) return;
    const { offsets, bytes, tags, revision } = this.loaded.times.table;
    this.staged = message;
    this.tag = tags[message];
    this.revision = revision;
    this.length = offsets[message + 1] - offsets[message];
    for (let i = 0; i < this.length; i++) this.bytes[i] = bytes[offsets[message] + i];
  }
}
