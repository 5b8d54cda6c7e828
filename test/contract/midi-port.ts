import { expect, onTestFinished, test } from 'vitest';
import type { Clock } from '../../src/drivers/clock/clock.js';
import { DeviceError } from '../../src/drivers/device-error.js';
import type { MidiPort } from '../../src/drivers/midi/midi-port.js';
import { eventually } from './eventually.js';

/** A port with a cable from its output to its input. */
export interface MidiRig {
  port: MidiPort;
  clock: Clock;
  unplug?(): void | Promise<void>;
}

export const QUARTER_FRAME = [0xf1, 0x23];
const FULL_FRAME = [0xf0, 0x7f, 0x7f, 0x01, 0x01, 0x2a, 0x00, 0x0d, 0x11, 0xf7];
/** Every data byte, among them those that a terminal would take for line ends, signals and flow control. */
const LONG_SYSEX = [0xf0, ...Array.from({ length: 384 }, (_, i) => i % 128), 0xf7];

export const send = (port: MidiPort, message: number[]) => port.write(Uint8Array.of(...message, 0x55), message.length);

export async function receive({ port, clock }: MidiRig, count: number) {
  const bytes: number[] = [];
  const stampsS: number[] = [];
  while (bytes.length < count) {
    const chunk = await eventually(clock, () => port.read());
    bytes.push(...chunk.bytes.subarray(0, chunk.length));
    stampsS.push(chunk.monotonicS);
  }
  return { bytes, stampsS };
}

export function midiPortContract(makeRig: () => MidiRig | Promise<MidiRig>) {
  async function setUp() {
    const rig = await makeRig();
    onTestFinished(() => rig.port.close());
    return rig;
  }

  test('has nothing to read at first', async () => {
    expect((await setUp()).port.read()).toBeNull();
  });

  test('carries timecode, clock and a long SysEx unchanged and in order', async () => {
    const rig = await setUp();
    const messages = [QUARTER_FRAME, [0xf8], FULL_FRAME, LONG_SYSEX, [0x90, 0x0a, 0x03]];
    for (const message of messages) expect(send(rig.port, message)).toBe(true);
    const { bytes, stampsS } = await receive(rig, messages.flat().length);
    expect(bytes).toEqual(messages.flat());
    expect(stampsS).toEqual(stampsS.toSorted((a, b) => a - b));
    expect(rig.port.read()).toBeNull();
  });

  test('stamps a message no earlier than it was sent, and early enough to have crossed the wire', async () => {
    const rig = await setUp();
    const sentS = rig.clock.nowS();
    send(rig.port, QUARTER_FRAME);
    const [stampS] = (await receive(rig, 2)).stampsS;
    // A stand-in for a cable takes no time, so its bytes seem to have begun before they were sent.
    expect(stampS).toBeGreaterThanOrEqual(sentS - 2 * rig.port.byteS - 1e-9);
    expect(stampS).toBeLessThanOrEqual(rig.clock.nowS() - rig.port.byteS + 1e-9);
  });

  test('throws an error that names it once it is unplugged', async ({ skip }) => {
    const { port, clock, unplug } = await setUp();
    if (!unplug) return skip('the port cannot be unplugged by a test');
    await unplug();
    await expect(eventually(clock, () => port.read())).rejects.toThrow(DeviceError);
    expect(() => send(port, QUARTER_FRAME)).toThrow(port.name);
  });
}
