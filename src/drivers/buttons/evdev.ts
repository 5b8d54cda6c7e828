// The buttons and the encoder as the kernel's input devices, which it has already debounced.
import { closeSync, constants, openSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
import { BUTTONS, BUTTONS_INPUT_NAME, type ButtonName, ENCODER } from '../pins.js';
import { readDescriptor } from '../system/descriptor.js';
import { errnoText, WOULD_BLOCK } from '../system/errno.js';
import { findDevice } from '../system/sysfs.js';
import type { ControlListener, Controls } from './controls.js';

/** `struct input_event` is two longs of time, then a 16-bit type, a 16-bit code and a 32-bit value. */
const TIME_BYTES = ['arm', 'ia32'].includes(process.arch) ? 8 : 16;
export const EVENT_BYTES = TIME_BYTES + 8;
const EV_SYN = 0;
const EV_KEY = 1;
const EV_REL = 2;
const SYN_DROPPED = 3;
const KEY_REPEAT = 2;

const INPUT_NAMES = [BUTTONS_INPUT_NAME, ENCODER.inputName];
const NAMES = new Map(Object.entries(BUTTONS).map(([name, { keyCode }]) => [keyCode as number, name as ButtonName]));
const REMEDY = 'Check that config.txt loads the timekeeper overlay, and that this user may read /dev/input.';

function findInput(name: string, root: string): string | null {
  const entry = findDevice(join(root, 'sys/class/input'), 'event', 'device/name', name);
  return entry && join(root, 'dev/input', entry);
}

export function hasEvdevControls(root = '/'): boolean {
  return findInput(BUTTONS_INPUT_NAME, root) !== null;
}

// A blocking read would hold a thread of Node's pool, and keep the process from ending.
function openInput(name: string, root: string): number {
  const path = findInput(name, root);
  if (!path) throw new DeviceError(`Input device ${name}`, 'the kernel has none of that name', REMEDY);
  try {
    return openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    throw new DeviceError(`Input device ${name}`, messageOf(error), REMEDY);
  }
}

function readWaiting(name: string, descriptor: number, events: Buffer): number {
  const length = readDescriptor(descriptor, events);
  if (length > 0 || length === WOULD_BLOCK) return Math.max(0, length);
  throw new DeviceError(`Input device ${name}`, length ? errnoText(length) : 'it has gone', REMEDY);
}

function report(events: Buffer, at: number, listener: ControlListener): void {
  const [type, code, value] = [events.readUInt16LE(at), events.readUInt16LE(at + 2), events.readInt32LE(at + 4)];
  const name = NAMES.get(code);
  if (type === EV_KEY && name && value !== KEY_REPEAT) listener.setButton(name, value === 1);
  if (type === EV_REL && code === ENCODER.relativeAxis) listener.turn(value);
  // The kernel's queue overflowed, and a release may have been in it.
  if (type === EV_SYN && code === SYN_DROPPED) for (const each of NAMES.values()) listener.setButton(each, false);
}

export function openEvdevControls(root = '/'): Controls {
  const descriptors: number[] = [];
  const close = (): void => {
    for (const descriptor of descriptors.splice(0)) closeSync(descriptor);
  };
  try {
    for (const name of INPUT_NAMES) descriptors.push(openInput(name, root));
  } catch (error) {
    close();
    throw error;
  }
  const events = Buffer.alloc(128 * EVENT_BYTES);
  const poll = (_nowMs: number, listener: ControlListener): void => {
    for (const [i, descriptor] of descriptors.entries()) {
      const length = readWaiting(INPUT_NAMES[i], descriptor, events);
      for (let at = 0; at + EVENT_BYTES <= length; at += EVENT_BYTES) report(events, at + TIME_BYTES, listener);
    }
  };
  return { name: 'evdev', pollMs: 10, poll, close };
}
