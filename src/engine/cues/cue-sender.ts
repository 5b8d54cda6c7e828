import { MTC_NOTICE_S } from '../midi/mtc-sender.js';
import { timeOfPosition } from '../sync/timeline.js';
import { OutputTap } from '../wire/output-tap.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { CuePass } from './cue-pass.js';
import { ABANDONED_S, EMPTY_PROGRAM, type Playbook, type TableName } from './program.js';

/** More messages than this stay with the pass until there is room. */
const MAX_OWED = 4096;

/** Sends one table's messages as the timeline reaches them. What was reached is sent even if the timeline then stops. */
export class CueSender implements TimedSender {
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  bytes = new Uint8Array(0);
  /** Of the planned message. */
  tag = 0;
  /** It moves on to the playbook's once nothing of this one is owed. */
  program = EMPTY_PROGRAM;
  readonly tap = new OutputTap(MTC_NOTICE_S, false);

  private readonly tapped: WireMoment = { timeline: this.tap.line, nowS: Number.NEGATIVE_INFINITY };
  private readonly pass = new CuePass(EMPTY_PROGRAM.cues);
  /** A ring of the messages that were reached and still wait for the wire. */
  private readonly owed = new Uint32Array(MAX_OWED);
  private owedFirst = 0;
  private owedCount = 0;
  private staged = -1;

  constructor(
    private readonly playbook: Readonly<Playbook>,
    private readonly tableName: TableName,
  ) {}

  plan(moment: Readonly<WireMoment>): void {
    const { pass, tapped, playbook } = this;
    const { line } = this.tap;
    const wasAbandoned = moment.nowS - tapped.nowS > ABANDONED_S;
    if (wasAbandoned) pass.forget();
    if (wasAbandoned || !playbook.armed) this.owedCount = 0;
    if (this.program !== playbook.program && this.owedCount === 0) this.adopt();
    this.program.usedS[0] = moment.nowS;
    this.tap.configure(playbook.cueDelayMs, false);
    this.tap.update(moment);
    tapped.nowS = moment.nowS;
    pass.follow(tapped);
    while (this.owedCount < MAX_OWED && pass.reached(tapped)) this.owe(pass.take());
    if (this.owedCount > 0) {
      this.stage(this.owed[this.owedFirst]);
      this.dueS = Math.min(this.dueS, moment.nowS);
    } else if (playbook.armed && line.motion === 'running' && line.framesPerSecond > 0 && pass.nextFrame < Infinity) {
      this.stage(pass.peek());
      this.dueS = Math.max(line.sinceS, timeOfPosition(line, pass.nextFrame));
    } else {
      this.dueS = Number.POSITIVE_INFINITY;
    }
  }

  sent(): void {
    if (this.owedCount === 0) this.owe(this.pass.take());
    this.owedFirst = (this.owedFirst + 1) % MAX_OWED;
    this.owedCount--;
  }

  private adopt(): void {
    this.program = this.playbook.program;
    const table = this.program[this.tableName];
    if (this.bytes.length < table.longest) this.bytes = new Uint8Array(table.longest);
    this.staged = -1;
    this.pass.adopt(table);
  }

  private owe(message: number): void {
    if (this.playbook.armed) this.owed[(this.owedFirst + this.owedCount++) % MAX_OWED] = message;
  }

  private stage(message: number): void {
    if (message === this.staged) return;
    const { offsets, bytes, tags } = this.program[this.tableName];
    this.staged = message;
    this.tag = tags[message];
    this.length = offsets[message + 1] - offsets[message];
    for (let i = 0; i < this.length; i++) this.bytes[i] = bytes[offsets[message] + i];
  }
}
