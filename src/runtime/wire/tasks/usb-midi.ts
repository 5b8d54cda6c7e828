import type { WireTask, WireTaskDefinition } from '../wire-task.js';
import { MidiLink } from './midi-link.js';

export const USB_MIDI: WireTaskDefinition = {
  name: 'usb-midi',
  punctual: true,
  wanted: (settings) => settings['midi.usb'].toLowerCase() !== 'off',
  restartOn: ['midi.usb'],
  async start(context): Promise<WireTask> {
    const { openUsbMidiPort } = await import('../../../drivers/midi/usb-midi.js');
    const port = openUsbMidiPort(context.settings['midi.usb'], context.clock);
    context.onStop(() => port.close());
    context.reportDevice({ name: port.name, state: 'ok', problem: null });
    return new MidiLink(port, 'usb', context);
  },
};
