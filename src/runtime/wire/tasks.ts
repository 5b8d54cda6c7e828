import { LINK_TASK } from '../link/definitions.js';
import { NETWORK_TASKS } from '../network/tasks.js';
import { CUE_OSC_TASK, CUES_TASK, MIDI_CLOCK_TASK } from '../show/tasks.js';
import { DIN_MIDI } from './tasks/din-midi.js';
import { RELAY } from './tasks/relay.js';
import { SIMULATED_MIDI } from './tasks/simulated-midi.js';
import { USB_MIDI } from './tasks/usb-midi.js';
import { WATCHDOG } from './tasks/watchdog.js';
import type { WireTaskDefinition } from './wire-task.js';

/** Every task of the wire thread. They take their turns in this order, so the most urgent comes first. */
export const WIRE_TASKS: readonly WireTaskDefinition[] = [
  DIN_MIDI,
  SIMULATED_MIDI,
  USB_MIDI,
  ...NETWORK_TASKS,
  MIDI_CLOCK_TASK,
  CUES_TASK,
  CUE_OSC_TASK,
  // The rest are not bound to the microsecond.
  LINK_TASK,
  RELAY,
  WATCHDOG,
];
