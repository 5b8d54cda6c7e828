import { EventEmitter } from 'node:events';
import { describe, expect, test } from 'vitest';
import { systemClock } from '../../src/drivers/clock/system-clock.js';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import { listUsbMidiPorts } from '../../src/drivers/midi/midi-library.js';
import { openUsbMidiPort } from '../../src/drivers/midi/usb-midi.js';
import { midiPortContract, QUARTER_FRAME, receive, send } from '../contract/midi-port.js';
import { needs, notSet } from '../support/needs.js';

/** Acts as the library does, with every port looped back: it filters by default, and is silent about unplugging. */
function scriptedLibrary(names: string[]) {
  const cables = new EventEmitter();
  const open = new Set<Port>();
  class Port extends EventEmitter {
    static getPortNames = () => [...names];
    name = '';
    ignored = [0xf0, 0xf1, 0xf8];
    getPortCount = () => names.length;
    getPortName = (index: number) => names[index];
    openPort = (index: number) => this.openVirtualPort(names[index]);
    destroy = () => void open.delete(this);
    sendMessage = (message: Buffer) => void setImmediate(() => cables.emit(this.name, message));
    ignoreTypes(sysex: boolean, timing: boolean) {
      this.ignored = [...(sysex ? [0xf0] : []), ...(timing ? [0xf1, 0xf8] : [])];
    }
    openVirtualPort(name: string) {
      this.name = name;
      open.add(this);
      cables.on(name, (message) => this.ignored.includes(message[0]) || this.emit('messageBuffer', 0, message));
    }
  }
  class Input extends Port {
    static made = 0;
    number = ++Input.made;
  }
  return { Input, Output: Port, cables, opened: () => [...open].map(({ name }) => name) };
}

function noThroughPort() {
  try {
    return !listUsbMidiPorts().some((name) => name.includes('Midi Through')) && 'there is no Midi Through port';
  } catch (error) {
    return String(error);
  }
}

describe('a wired USB MIDI interface', () => {
  needs(notSet('TIMEKEEPER_HIL_USB_MIDI', 'a USB MIDI interface with a cable from its output to its input'));
  midiPortContract(() => ({
    port: openUsbMidiPort(String(process.env.TIMEKEEPER_HIL_USB_MIDI), systemClock),
    clock: systemClock,
  }));
});

describe("the kernel's Midi Through port", () => {
  needs(noThroughPort());
  midiPortContract(() => ({ port: openUsbMidiPort('Midi Through', systemClock), clock: systemClock }));
});

describe('USB MIDI on a scripted library', () => {
  const clock = new VirtualClock();

  midiPortContract(() => {
    const names = ['UM-ONE:UM-ONE MIDI 1 20:0'];
    return { port: openUsbMidiPort('um-one', clock, scriptedLibrary(names)), clock, unplug: () => void names.pop() };
  });

  test.each([
    ['Rack:MIDI 1', 'Rack:MIDI 1 20:0'],
    ['rack:midi 1 28:0', 'Rack:MIDI 1 20:0'],
    ['MIDI 10', 'Rack:MIDI 10 20:9'],
    ['Virtual', 'TimeKeeper'],
  ])('takes %s to mean %s', (wanted, name) => {
    const library = scriptedLibrary(['Rack:MIDI 10 20:9', 'Rack:MIDI 1 20:0']);
    openUsbMidiPort(wanted, clock, library);
    expect(library.opened()).toEqual([name, name]);
  });

  test('lists the other ports while it is away, and is taken back under new numbers', async () => {
    const names = ['Desk 16:0', 'UM-ONE 20:0'];
    const library = scriptedLibrary(names);
    const open = () => openUsbMidiPort('UM-ONE', clock, library);
    const first = open();
    names.pop();
    clock.sleepUntil(clock.nowS() + 0.25);
    expect(() => send(first, QUARTER_FRAME)).toThrow('UM-ONE: the port has gone');
    first.close();
    expect(open).toThrow(/^UM-ONE: there is no MIDI port .*"Desk 16:0"/);
    expect(library.opened()).toEqual([]);
    names.unshift('UM-ONE 24:0');
    const port = open();
    send(port, [0xf8]);
    expect((await receive({ port, clock }, 1)).bytes).toEqual([0xf8]);
  });

  test('makes no input, which the library never frees, while the interface is missing or busy', () => {
    const library = scriptedLibrary(['Desk']);
    expect(() => openUsbMidiPort('UM-ONE', clock, library)).toThrow('there is no MIDI port');
    library.Output.prototype.openVirtualPort = () => {
      throw new Error('Internal RtMidi error');
    };
    expect(() => openUsbMidiPort('Desk', clock, library)).toThrow(/^Desk: the port cannot be opened/);
    expect(library.Input.made).toBe(0);
  });

  test('keeps only so much of a flood', () => {
    const library = scriptedLibrary(['Desk']);
    const port = openUsbMidiPort('Desk', clock, library);
    for (let i = 0; i < 5000; i++) library.cables.emit('Desk', Uint8Array.of(0xf8));
    let kept = 0;
    while (port.read()) kept++;
    expect(kept).toBe(1024);
  });
});
