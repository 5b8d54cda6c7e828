import { listUsbMidiPorts } from '../../../drivers/midi/midi-library.js';
import type { Machine } from './machine.js';

export interface FoundDevice {
  /** The setting that takes it, and the value to give. */
  readonly setting: 'audio.device' | 'midi.port' | 'midi.usb';
  readonly value: string;
  readonly description: string;
}

const SERIAL_PORT = /^(tty(AMA|USB|ACM)\d+|cu\..+)$/;

function audioDevices(machine: Machine): FoundDevice[] {
  const cards = [...machine.read('/proc/asound/cards').matchAll(/^ *(\d+) \[(\S+) *\]: .*? - (.*)$/gm)];
  const pcms = [...machine.read('/proc/asound/pcm').matchAll(/^(\d+)-(\d+): (.*)$/gm)];
  return cards.flatMap(([, card, id, title]) =>
    pcms
      .filter(([, ofCard]) => Number(ofCard) === Number(card))
      .map(([, , device, streams]) => {
        const sides = [/: capture \d/.test(streams) && 'input', /: playback \d/.test(streams) && 'output'];
        const description = `${title}, ${sides.filter(Boolean).join(' and ')}`;
        return { setting: 'audio.device', value: `hw:${id},${Number(device)}`, description };
      }),
  );
}

function serialPorts(machine: Machine): FoundDevice[] {
  return machine
    .list('/dev')
    .filter((name) => SERIAL_PORT.test(name))
    .map((name) => ({ setting: 'midi.port', value: `/dev/${name}`, description: 'serial port' }));
}

/** The USB MIDI check says why there are none. */
function usbMidiPorts(): FoundDevice[] {
  try {
    return listUsbMidiPorts().map((value) => ({ setting: 'midi.usb', value, description: 'MIDI port' }));
  } catch {
    return [];
  }
}

export function findDevices(machine: Machine): FoundDevice[] {
  return [...audioDevices(machine), ...serialPorts(machine), ...usbMidiPorts()];
}
