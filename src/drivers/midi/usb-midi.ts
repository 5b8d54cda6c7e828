import { messageOf, quote } from '../../engine/errors.js';
import type { Clock } from '../clock/clock.js';
import { DeviceError } from '../device-error.js';
import {
  type LibraryInput,
  type LibraryOutput,
  type LibraryPort,
  listUsbMidiPorts,
  loadMidiLibrary,
  type MidiLibrary,
  portNames,
} from './midi-library.js';
import { CHUNK_BYTES, closedError, goneError, type MidiChunk, type MidiPort } from './midi-port.js';

const VIRTUAL = 'virtual';
const VIRTUAL_PORT_NAME = 'TimeKeeper';
/** A flood past this is dropped. */
const MAX_WAITING_CHUNKS = 1024;
/** The library says nothing of an unplugging, so the list of ports is read. No device comes back faster than this. */
const PRESENCE_CHECK_S = 0.2;

interface Connection {
  readonly port: LibraryPort;
  readonly name: string;
}

/**
 * A USB or virtual port. Input is delivered, and stamped, only when the thread lets its event loop turn.
 * Unlike the DIN port it allocates, because the library does.
 */
class UsbMidiPort implements MidiPort {
  readonly byteS = 0;
  readonly descriptor = -1;
  private readonly chunk: MidiChunk = { bytes: new Uint8Array(CHUNK_BYTES), length: 0, monotonicS: 0 };
  private readonly waiting: { bytes: Uint8Array; monotonicS: number }[] = [];
  private checkedS: number;
  private failure: DeviceError | null = null;

  constructor(
    readonly name: string,
    private readonly clock: Clock,
    private readonly input: LibraryInput,
    private readonly output: LibraryOutput,
    private readonly connections: readonly Connection[],
  ) {
    this.checkedS = clock.nowS();
    input.on('messageBuffer', (_, message) => this.enqueue(message));
  }

  read(): MidiChunk | null {
    // While messages are being sent, `write` gets to the check first, at a moment when it delays none of them.
    this.checkPresence(2 * PRESENCE_CHECK_S);
    const next = this.waiting.shift();
    if (!next) return null;
    this.chunk.bytes.set(next.bytes);
    this.chunk.length = next.bytes.length;
    this.chunk.monotonicS = next.monotonicS;
    return this.chunk;
  }

  write(bytes: Uint8Array, length: number): boolean {
    if (this.failure) throw this.failure;
    try {
      this.output.sendMessage(Buffer.from(bytes.subarray(0, length)));
    } catch (error) {
      throw this.gone(messageOf(error));
    }
    this.checkPresence(PRESENCE_CHECK_S);
    return true;
  }

  close(): void {
    this.failure = closedError(this.name);
    this.input.destroy();
    this.output.destroy();
  }

  private enqueue(message: Uint8Array): void {
    if (this.waiting.length + message.length / CHUNK_BYTES > MAX_WAITING_CHUNKS) return;
    const monotonicS = this.clock.nowS();
    for (let from = 0; from < message.length; from += CHUNK_BYTES) {
      this.waiting.push({ bytes: message.subarray(from, from + CHUNK_BYTES), monotonicS });
    }
  }

  private checkPresence(intervalS: number): void {
    if (this.failure) throw this.failure;
    if (this.clock.nowS() - this.checkedS < intervalS) return;
    this.checkedS = this.clock.nowS();
    if (!this.connections.every(({ port, name }) => portNames(port).includes(name)))
      throw this.gone('it was unplugged');
  }

  private gone(cause: string): DeviceError {
    this.failure = goneError(this.name, cause);
    return this.failure;
  }
}

/** ALSA ends a port's name with numbers that may change each time it is plugged in. */
const plainName = (name: string): string =>
  name
    .replace(/ \d+:\d+$/, '')
    .trim()
    .toLowerCase();

/** The port of exactly that name, or else the first that holds it. */
function choose(names: readonly string[], wanted: string): string | undefined {
  return (
    names.find((each) => each === wanted) ??
    names.find((each) => plainName(each) === plainName(wanted)) ??
    names.find((each) => each.toLowerCase().includes(plainName(wanted)))
  );
}

/** The names of its input and its output, of which it may lack one. */
function findPorts(wanted: string, library: MidiLibrary): (string | undefined)[] {
  const names = [library.Input, library.Output].map((Port) => choose(Port.getPortNames(), wanted));
  if (names.some(Boolean)) return names;
  const others = listUsbMidiPorts(library).map(quote).join(', ');
  const remedy = others ? `Plug it in, or set midi.usb to part of one of these: ${others}.` : 'Plug it in.';
  throw new DeviceError(wanted, 'there is no MIDI port of that name', remedy);
}

function connect(port: LibraryPort, name: string | undefined): Connection[] {
  if (name === undefined) return [];
  port.openPort(portNames(port).indexOf(name));
  return [{ port, name }];
}

function offerVirtual(port: LibraryPort): Connection[] {
  if (process.platform === 'win32')
    throw new DeviceError(
      VIRTUAL,
      'Windows has no virtual MIDI ports',
      'Install a loop-back driver and name its port.',
    );
  port.openVirtualPort(VIRTUAL_PORT_NAME);
  return [];
}

/**
 * Opens the interface whose name holds `wanted`, or for `virtual` a port that other programs can connect to.
 * One direction alone is enough. Throws a DeviceError; after an unplugging, call it again until it succeeds.
 */
export function openUsbMidiPort(wanted: string, clock: Clock, library: MidiLibrary = loadMidiLibrary()): MidiPort {
  let input: LibraryInput | undefined;
  let output: LibraryOutput | undefined;
  try {
    const names = plainName(wanted) === VIRTUAL ? null : findPorts(wanted, library);
    // The output goes first, so that retrying a busy interface makes no inputs.
    output = new library.Output();
    const connections = names ? connect(output, names[1]) : offerVirtual(output);
    input = new library.Input();
    // By default the library drops SysEx and timing messages, which is all of MTC.
    input.ignoreTypes(false, false, true);
    connections.push(...(names ? connect(input, names[0]) : offerVirtual(input)));
    return new UsbMidiPort(wanted, clock, input, output, connections);
  } catch (error) {
    input?.destroy();
    output?.destroy();
    if (error instanceof DeviceError) throw error;
    const reason = `the port cannot be opened (${messageOf(error)})`;
    throw new DeviceError(wanted, reason, 'Stop any other program that uses it, and plug it in again.');
  }
}
