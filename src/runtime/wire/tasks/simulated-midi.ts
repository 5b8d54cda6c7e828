import { SimulatedMidi } from '../../../drivers/midi/simulated-midi.js';
import { midiPortOf } from '../../device-choice.js';
import type { WireTask, WireTaskDefinition } from '../wire-task.js';
import { MidiLink } from './midi-link.js';

export const SIMULATED_MIDI: WireTaskDefinition = {
  name: 'midi',
  wanted: (settings, simulated) => midiPortOf(settings, simulated).kind === 'simulated',
  start(context): WireTask {
    const link = new MidiLink(new SimulatedMidi(context.clock), 'din', context, context.monitorMidi);
    // Nothing is plugged into its input, so it need not be polled.
    link.descriptors = [];
    context.reportDevice({ name: 'simulated', state: 'simulated', problem: null });
    return link;
  },
};
