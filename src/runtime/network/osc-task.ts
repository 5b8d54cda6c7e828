import { type OscSurroundings, OscTimecodeOutput } from '../../engine/osc/timecode-output.js';
import type { WireContext, WireTask } from '../wire/wire-task.js';
import { openSocketFor } from './task-sockets.js';

export async function start(context: WireContext): Promise<WireTask> {
  const output = new OscTimecodeOutput(await openSocketFor(context, { broadcast: true }), context.counter);
  const task = {
    dueS: Infinity,
    configure: (settings) => output.configure(settings),
    receive: (surroundings: OscSurroundings) => output.settleIn(surroundings),
    turn(turn): void {
      output.service(turn);
      task.dueS = output.dueS;
    },
  } satisfies WireTask;
  return task;
}
