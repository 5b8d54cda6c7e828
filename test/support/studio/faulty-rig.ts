import { Engine } from '../../../src/engine/engine.js';
import { SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import type { EventSink } from '../../../src/engine/sync/events.js';
import { VirtualRig, type VirtualRigOptions } from '../../../src/runtime/virtual-rig.js';

const STEP_WITHOUT_CARD_S = 0.004;

/** A rig whose audio thread can stall, lose its card or crash. It carries on as the box's own audio loop does. */
export class FaultyRig extends VirtualRig {
  private readonly onEvent: EventSink;
  private stalledUntilS = 0;
  private cardBackS = 0;
  private steppedS = 0;
  private comingCrashS = 0;
  private lastSnapshot: Float64Array | null = null;

  constructor(options: VirtualRigOptions & { onEvent: EventSink }) {
    super(options);
    this.onEvent = options.onEvent;
  }

  /** The converters overrun if it lasts. */
  stallAudio(durationS: number) {
    this.stalledUntilS = Math.max(this.stalledUntilS, this.clock.nowS() + durationS);
  }

  loseCard(durationS: number) {
    this.cardBackS = this.clock.nowS() + durationS;
  }

  /** The engine dies after its next step, and a new one takes over from its snapshot. */
  crashAudio(downS: number) {
    this.comingCrashS = downS;
  }

  protected override get audioDueS() {
    const hasCard = this.steppedS >= this.cardBackS;
    return Math.max(hasCard ? super.audioDueS : this.steppedS + STEP_WITHOUT_CARD_S, this.stalledUntilS);
  }

  protected override stepAudio() {
    if (this.lastSnapshot) this.restartFrom(this.lastSnapshot);
    const hasCard = this.steppedS >= this.cardBackS;
    this.steppedS = this.clock.nowS();
    if (hasCard) super.stepAudio();
    else this.engine.advance(this.steppedS);
    if (this.comingCrashS > 0) this.crash();
  }

  private crash() {
    this.lastSnapshot = new Float64Array(SNAPSHOT_SLOTS);
    this.engine.writeSnapshot(this.lastSnapshot);
    this.stallAudio(this.comingCrashS);
    this.comingCrashS = 0;
  }

  private restartFrom(snapshot: Float64Array) {
    this.engine = new Engine(this.audio.sampleRateHz, this.settings, this.onEvent);
    this.engine.resume(snapshot);
    this.lastSnapshot = null;
  }
}
