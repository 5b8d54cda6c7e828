// Opens a serial port for MIDI. Main thread only: `serialport` crashes in a worker.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
import { MIDI } from '../pins.js';

/** What the MIDI specification allows. */
const BAUD_TOLERANCE = 0.01;

/** Plain data, which a worker turns into a `DinMidiPort`. */
export interface SerialLineHandle {
  readonly path: string;
  readonly descriptor: number;
  readonly isPl011: boolean;
}

export interface SerialLine {
  readonly handle: SerialLineHandle;
  /** Call it only once no thread uses the handle: the descriptor's number will be given to something else. */
  close(): Promise<void>;
}

interface BindingPort {
  readonly fd: number;
  getBaudRate(): Promise<{ baudRate: number }>;
  close(): Promise<void>;
}

interface Binding {
  open(options: { path: string; baudRate: number }): Promise<BindingPort>;
}

const FAULTS: readonly (readonly [RegExp, string, string])[] = [
  [
    /no such (file|device)|not a directory/i,
    'there is no such serial port',
    'Check that it is plugged in or that its overlay is loaded, and set midi.port to one that "timekeeper doctor" lists.',
  ],
  [
    /permission denied|not permitted/i,
    'this user may not open the port',
    'Add the user to the port\'s group ("sudo usermod -aG dialout $USER") and log in again.',
  ],
  [
    /Cannot lock port|busy/,
    'the port is in use by another program',
    'Stop that program ("fuser -v" with the port\'s path names it), or set midi.port to another port.',
  ],
  [
    /Inappropriate ioctl|Is a directory/,
    'this is not a serial port',
    'Set midi.port to one that "timekeeper doctor" lists.',
  ],
];

function explain(path: string, error: unknown): DeviceError {
  const message = messageOf(error).replace(/^Error:? /, '');
  const fault = FAULTS.find(([pattern]) => pattern.test(message.replace(path, '')));
  if (fault) return new DeviceError(path, fault[1], fault[2]);
  return new DeviceError(path, message, `Check that it is a serial port that can run at ${MIDI.baud} baud.`);
}

/** Only the binding that `serialport` brings: its streams and parsers would cost start-up time for nothing. */
function loadBinding(path: string): Binding {
  if (process.platform === 'win32') {
    throw new DeviceError(path, 'serial MIDI is not supported on Windows', 'Use a USB MIDI interface.');
  }
  try {
    const serialport = createRequire(import.meta.url).resolve('serialport');
    return createRequire(serialport)('@serialport/bindings-cpp').autoDetect();
  } catch {
    throw new DeviceError(path, 'the serialport package cannot be loaded', 'Run "npm install --include=optional".');
  }
}

/** A driver that lacks a rate takes another without an error, as a CP2102's takes 38,400. macOS cannot be asked. */
async function checkBaudRate(port: BindingPort): Promise<void> {
  const { baudRate } = await port.getBaudRate().catch(() => ({ baudRate: MIDI.baud }));
  if (Math.abs(baudRate / MIDI.baud - 1) <= BAUD_TOLERANCE) return;
  await port.close();
  throw new Error(`its driver runs it at ${baudRate} baud`);
}

/** Opens and locks the port at 31,250 baud, raw and non-blocking. Rejects with a DeviceError. */
export async function openSerialLine(path: string, binding: Binding = loadBinding(path)): Promise<SerialLine> {
  try {
    const isPl011 = basename(realpathSync(path)).startsWith('ttyAMA');
    const port = await binding.open({ path, baudRate: MIDI.baud });
    await checkBaudRate(port);
    // Closing fails only if the port has gone or is closed, and the descriptor is freed either way.
    return { handle: { path, descriptor: port.fd, isPl011 }, close: () => port.close().catch(() => {}) };
  } catch (error) {
    throw explain(path, error);
  }
}
