import { type OscSurroundings, OscTimecodeOutput } from '../../engine/osc/timecode-output.js';
import type { WireContext, WireTask } from '../wire/wire-task.js';
import { openSocketFor } from './task-sockets.js';

export async function start(context: WireContext): Promise<WireTask> {
  const output = new OscTimecodeOutput(await openSocketFor(context, { broadcast: true }), context.counter);
  return {
    configure: (settings) => output.configure(settings),
    receive: (surroundings: OscSurroundings) => output.settleIn(surroundings),
    turn(turn, next): void {
      output.service(turn);
      next.dueS = output.dueS;
    },
  };
}
