import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { systemClock as clock } from '../../src/drivers/clock/system-clock.js';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import { DinMidiPort } from '../../src/drivers/midi/din-midi.js';
import { openSerialLine } from '../../src/drivers/midi/serial-line.js';
import { DescriptorWaiter } from '../../src/drivers/system/waiter.js';
import { eventually } from '../contract/eventually.js';
import { midiPortContract, QUARTER_FRAME, receive, send } from '../contract/midi-port.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noPackage, notSet } from '../support/needs.js';
import { noPseudoTerminal, pseudoTerminal } from '../support/pseudo-terminal.js';

async function open(path: string) {
  const line = await openSerialLine(path);
  onTestFinished(line.close);
  return { line, port: new DinMidiPort(line.handle, clock), clock };
}

describe('a wired DIN port', () => {
  needs(notSet('TIMEKEEPER_HIL_MIDI', 'a serial port with a cable from MIDI out to MIDI in'));
  const openWired = () => open(String(process.env.TIMEKEEPER_HIL_MIDI));
  midiPortContract(openWired);

  // Both ends of the cable share the UART's clock, so the pace is measured against the system's.
  test('field rule 25: the line runs at 31250 baud within 1 %', async () => {
    const rig = await openWired();
    const timeS = async (count: number) => {
      const startS = clock.nowS();
      expect(send(rig.port, Array(count).fill(0xf8))).toBe(true);
      await receive(rig, count);
      return clock.nowS() - startS;
    };
    const baud = (10 * (3900 - 100)) / ((await timeS(3900)) - (await timeS(100)));
    expect(Math.abs(baud / 31_250 - 1)).toBeLessThan(0.01);
  });
});

test('refuses and closes a port whose driver took another baud rate', async () => {
  const close = vi.fn(async () => {});
  const openAt = (baudRate: number) =>
    openSerialLine(scratchFolder(), { open: async () => ({ fd: 9, close, getBaudRate: async () => ({ baudRate }) }) });
  await expect(openAt(31_300)).resolves.toMatchObject({ handle: { descriptor: 9 } });
  await expect(openAt(38_400)).rejects.toThrow(/its driver runs it at 38400 baud. .* can run at 31250 baud/);
  expect(close).toHaveBeenCalledOnce();
});

describe('DIN MIDI on a pseudo-terminal', () => {
  needs(noPseudoTerminal, noPackage('serialport'));

  midiPortContract(async () => {
    const { path, unplug } = await pseudoTerminal({ loopBack: true });
    return { ...(await open(path)), unplug };
  });

  test.each([
    { isPl011: false, bytes: 2, earlierUs: 640 },
    { isPl011: true, bytes: 2, earlierUs: 1664 },
    { isPl011: true, bytes: 16, earlierUs: 5120 },
  ])('back-dates $bytes bytes by $earlierUs µs if isPl011 is $isPl011', async ({ isPl011, bytes, earlierUs }) => {
    const { path, far } = await pseudoTerminal();
    const { line } = await open(path);
    expect(line.handle.isPl011).toBe(false);
    const port = new DinMidiPort({ ...line.handle, isPl011 }, new VirtualClock(10));
    far.stdin.write(Buffer.alloc(bytes, 0xf8));
    const chunk = await eventually(clock, () => port.read());
    expect(chunk).toMatchObject({ length: bytes, monotonicS: expect.closeTo(10 - earlierUs * 1e-6, 9) });
  });

  test('wakes a waiter when bytes come', async () => {
    const { port } = await open((await pseudoTerminal({ loopBack: true })).path);
    const waiter = new DescriptorWaiter();
    waiter.watch([port.descriptor]);
    send(port, QUARTER_FRAME);
    expect(waiter.waitUntil(clock.nowS() + 20)).toBe(1);
  });

  test('drops whole messages when nothing takes them, and never half of one', async () => {
    const { path, far } = await pseudoTerminal();
    const { port } = await open(path);
    const message = [0xf0, ...Array(997).fill(0x11), 0xf7];
    let sent = 0;
    while (send(port, message)) sent++;
    const heard: Buffer[] = [];
    far.stdout.on('data', (bytes) => heard.push(bytes));
    await eventually(clock, () => send(port, [0xf8]));
    await eventually(clock, () => heard.at(-1)?.at(-1) === 0xf8);
    expect(Buffer.concat(heard).equals(Buffer.from([...Array(sent).fill(message).flat(), 0xf8]))).toBe(true);
  });

  test('can be opened again once it is plugged back in', async () => {
    const { path, unplug } = await pseudoTerminal();
    const { line } = await open(path);
    await unplug();
    await line.close();
    await expect(open(path)).rejects.toThrow(`${path}: there is no such serial port`);
    await pseudoTerminal({ path, loopBack: true });
    const rig = await open(path);
    send(rig.port, QUARTER_FRAME);
    expect((await receive(rig, 2)).bytes).toEqual(QUARTER_FRAME);
  });

  test('names a busy port, and leaves a file that is no port unharmed', async () => {
    const { path } = await pseudoTerminal();
    await open(path);
    await expect(open(path)).rejects.toThrow(`${path}: the port is in use by another program. Stop that program`);
    const file = join(scratchFolder(), 'busy show.txt');
    writeFileSync(file, 'cues');
    await expect(open(file)).rejects.toThrow(`${file}: this is not a serial port`);
    expect(readFileSync(file, 'utf8')).toBe('cues');
  });
});
