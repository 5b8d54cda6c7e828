import { openKernelLine } from '../../../drivers/gpio/kernel-line.js';
import type { OutputLine } from '../../../drivers/gpio/output-line.js';
import { HEARTBEAT } from '../../../drivers/pins.js';
import { openBoardLine } from '../../board-lines.js';
import { drivesBoardLines } from '../../device-choice.js';
import type { NextTurn, WireTask, WireTaskDefinition, WireTurn } from '../wire-task.js';

/** Holds the bypass relay in while the engine advances, and unmutes the DAC only while it plays valid output. */
class RelayTask implements WireTask {
  private toggleS = Infinity;
  private areContactsOpen = false;
  private level = true;

  constructor(
    private readonly heartbeat: OutputLine,
    private readonly dacEnable: OutputLine,
  ) {}

  /** The heartbeat powers the contacts, so it waits until those that a killed run left closed have been opened. */
  receive(): void {
    this.areContactsOpen = true;
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    this.dacEnable.set(turn.isPlaying);
    if (!turn.isAdvancing || !this.areContactsOpen) {
      this.toggleS = Infinity;
    } else if (this.toggleS === Infinity || turn.nowS >= this.toggleS) {
      this.level = !this.level;
      this.heartbeat.set(this.level);
      this.toggleS = turn.nowS + HEARTBEAT.toggleMs / 1000;
    }
    next.dueS = this.toggleS;
  }
}

export const RELAY: WireTaskDefinition = {
  name: 'relay',
  wanted: drivesBoardLines,
  start(context): WireTask {
    const [dacEnable, heartbeat] = (['dacEnable', 'heartbeat'] as const).map((name) => {
      const line = openBoardLine(name, openKernelLine);
      context.onStop(line.close);
      return line;
    });
    context.reportDevice({ name: 'Bypass relay', state: 'ok', problem: null });
    return new RelayTask(heartbeat, dacEnable);
  },
};
