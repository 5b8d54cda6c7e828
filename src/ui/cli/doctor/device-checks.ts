// The devices that carry timecode. Each is opened as the box would open it, and sent nothing but silence.
import type { AudioDevice } from '../../../drivers/audio/audio-device.js';
import { openAudioDevice } from '../../../drivers/audio/open-audio.js';
import { systemClock } from '../../../drivers/clock/system-clock.js';
import { openSerialLine } from '../../../drivers/midi/serial-line.js';
import { openUsbMidiPort } from '../../../drivers/midi/usb-midi.js';
import { MIDI } from '../../../drivers/pins.js';
import type { DeviceChoice } from '../../../runtime/device-choice.js';
import { absent, type Finding, fault, ok, warning } from './finding.js';

const LISTEN_S = 0.25;
/** Far more than any crystal or timestamp is out, and less than the step between two standard rates. */
const MAX_RATE_ERROR = 0.04;

interface Heard {
  readonly rateHz: number;
  readonly peaks: readonly number[];
}

function listen(device: AudioDevice): Heard {
  const { inputSample: firstSample, inputMonotonicS: firstS } = device.read();
  const peaks = [0, 0];
  for (;;) {
    device.write();
    const { inputs, inputSample, inputMonotonicS } = device.read();
    inputs.forEach((samples, i) => {
      peaks[i] = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), peaks[i]);
    });
    const elapsedS = inputMonotonicS - firstS;
    if (elapsedS >= LISTEN_S) return { rateHz: (inputSample - firstSample) / elapsedS, peaks };
  }
}

const level = (peak: number): string => (peak > 0 ? `${Math.round(20 * Math.log10(peak))} dBFS` : 'silent');

function judge(device: AudioDevice, { rateHz, peaks }: Heard): Finding {
  const { name, sampleRateHz, periodSamples } = device;
  if (Math.abs(rateHz / sampleRateHz - 1) > MAX_RATE_ERROR) {
    const remedy = `Set its clock source to ${sampleRateHz} Hz; on the box, check the ADC's MD0 and MD1 straps.`;
    return fault(`${name} claims ${sampleRateHz} Hz but runs at about ${Math.round(rateHz / 100) * 100}`, remedy);
  }
  const detail = `${name}, ${sampleRateHz} Hz, ${periodSamples} samples a period; A ${level(peaks[0])}, B ${level(peaks[1])}`;
  if (device.canPlay) return ok(detail);
  return warning(`${detail}; input only`, 'To send LTC, use a card with an output, and the native addon.');
}

export function checkAudio({ kind, name }: DeviceChoice): Finding {
  if (kind === 'off') return absent('audio.device is off');
  const device = openAudioDevice(name);
  try {
    return judge(device, listen(device));
  } finally {
    device.close();
  }
}

export async function checkDinMidi({ kind, name }: DeviceChoice): Promise<Finding> {
  if (kind === 'off') return absent('midi.port is off');
  const line = await openSerialLine(name);
  await line.close();
  return ok(`${line.handle.path}, ${MIDI.baud} baud`);
}

export function checkUsbMidi(setting: string): Finding {
  if (setting.toLowerCase() === 'off') return absent('midi.usb is off');
  openUsbMidiPort(setting, systemClock).close();
  return ok(setting);
}
