// Opens the DIN port for the wire thread, since `serialport` works on the main thread alone.
import { DeviceError } from '../../drivers/device-error.js';
import { openSerialLine } from '../../drivers/midi/serial-line.js';
import { midiPortOf } from '../device-choice.js';
import type { PortLoss } from '../wire/tasks/din-midi.js';
import type { Service, ServiceContext } from './service.js';

export async function start(context: ServiceContext): Promise<Service> {
  const line = await openSerialLine(midiPortOf(context.settings, context.simulated).name);
  const task = context.task('din');
  context.onStop(async () => {
    task.keep('line', null);
    await task.delivered();
    await line.close();
  });
  task.onMessage((message) => {
    const { device, reason, remedy } = message as PortLoss;
    if (device === line.handle.path) context.fail(new DeviceError(device, reason, remedy));
  });
  task.keep('line', line.handle);
  context.reportDevice({ name: line.handle.path, state: 'ok', problem: null });
  return {};
}
