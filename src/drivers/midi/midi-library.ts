// The part of `@julusian/midi` that is used, and how it is loaded.
import { accessSync, constants } from 'node:fs';
import { createRequire } from 'node:module';
import { DeviceError } from '../device-error.js';

export interface LibraryPort {
  getPortCount(): number;
  getPortName(index: number): string;
  openPort(index: number): void;
  openVirtualPort(name: string): void;
  destroy(): void;
}

export interface LibraryInput extends LibraryPort {
  ignoreTypes(sysex: boolean, timing: boolean, activeSensing: boolean): void;
  on(event: 'messageBuffer', listener: (deltaS: number, message: Uint8Array) => void): unknown;
}

export interface LibraryOutput extends LibraryPort {
  sendMessage(message: Buffer): void;
}

interface PortClass<Port> {
  new (): Port;
  getPortNames(): string[];
}

/** An `Input` holds on to itself and is never freed, even by `destroy`. Make one only for a port that is there. */
export interface MidiLibrary {
  readonly Input: PortClass<LibraryInput>;
  readonly Output: PortClass<LibraryOutput>;
}

const SEQUENCER_PATH = '/dev/snd/seq';

/** The library would print to standard error and give no reason. */
function checkSequencer(): void {
  try {
    accessSync(SEQUENCER_PATH, constants.R_OK | constants.W_OK);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') {
      throw new DeviceError(SEQUENCER_PATH, 'the ALSA sequencer is missing', 'Load it with "sudo modprobe snd-seq".');
    }
    const remedy = 'Add the user to the audio group ("sudo usermod -aG audio $USER") and log in again.';
    throw new DeviceError(SEQUENCER_PATH, 'this user may not open the ALSA sequencer', remedy);
  }
}

export function loadMidiLibrary(): MidiLibrary {
  if (process.platform === 'linux') checkSequencer();
  try {
    return createRequire(import.meta.url)('@julusian/midi');
  } catch {
    const remedy = 'Run "npm install --include=optional"; on Linux it also needs libasound2.';
    throw new DeviceError('USB MIDI', 'the @julusian/midi package cannot be loaded', remedy);
  }
}

export function portNames(port: LibraryPort): string[] {
  return Array.from({ length: port.getPortCount() }, (_, index) => port.getPortName(index));
}

/** Every input and output that is plugged in. Throws a DeviceError if the system cannot say. */
export function listUsbMidiPorts(library: MidiLibrary = loadMidiLibrary()): string[] {
  return [...new Set([...library.Input.getPortNames(), ...library.Output.getPortNames()])];
}
