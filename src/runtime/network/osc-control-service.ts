import { formatPlace, parsePlace } from '../../engine/network/address.js';
import type { OscControlStatus } from '../../ui/network-status.js';
import type { Service, ServiceContext } from '../services/service.js';
import { OscControl } from './osc-control.js';
import { openSocketFor, SocketReader } from './task-sockets.js';

/** Reading by the clock leaves a flood to the kernel to drop, so the panel and the console stay alive. */
const READ_MS = 5;

export async function start(context: ServiceContext): Promise<Service> {
  const socket = await openSocketFor(context, parsePlace(context.settings['osc.listen']));
  const control = new OscControl(context.box, socket, context.counter);
  const reader = new SocketReader(socket, { engineAt: (timeS) => timeS }, (arrival) => control.receive(arrival));
  const timer = setInterval(() => reader.read(), READ_MS);
  context.onStop(() => clearInterval(timer));
  context.reportDevice({ name: 'OSC control', state: 'ok', problem: null });
  const listeningOn = formatPlace(socket.local);
  return { status: (): OscControlStatus => ({ listeningOn, last: control.last }) };
}
