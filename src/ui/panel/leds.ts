import type { LedName } from '../../drivers/pins.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { BoxStatus } from '../box.js';

export function ledsOf({ state, lost, inputs, devices }: BoxStatus, settings: Settings): Record<LedName, boolean> {
  return {
    signal: inputs.some((input) => input.name !== 'clock' && input.state !== 'absent' && input.state !== 'stopped'),
    lock: state === 'locked' || state === 'generating',
    holdover: state === 'freewheel' || state === 'jammed',
    alarm: lost || settings['output.mute'] || devices.some((device) => device.state === 'missing'),
  };
}
