import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { partsList } from '../../board/tools/parts-list.mjs';
import { BUILDS, netOn, quantityOf, readParts } from '../../board/tools/schematic.mjs';
import { BUTTONS, CONTACTS, EXPANDER, HEARTBEAT, LEDS } from '../../src/drivers/pins.js';
import { EXPANDER_NETS, GPIO_NETS } from './pin-map.js';

it('the pin map uses each GPIO once, and no expander line twice', () => {
  expect(GPIO_NETS.map(([gpio]) => gpio)).toEqual([...Array(28).keys()]);
  expect(new Set(EXPANDER_NETS.map(([pin]) => pin)).size).toBe(EXPANDER_NETS.length);
});

describe.each(BUILDS)('the %s schematic', (build) => {
  const parts = readParts(build);
  const partsOn = (net) => parts.filter((part) => part.pins.some((pin) => pin.net === net));
  const symbol = (pattern) => parts.find((part) => pattern.test(part.symbol));
  const labelled = (value) => parts.find((part) => part.value.toLowerCase() === value.toLowerCase());
  const between = (kind, a, b) => partsOn(a).find((part) => part.symbol === kind && partsOn(b).includes(part));
  const netsOn = (part, pins) => pins.split(' ').map((pin) => netOn(part, pin));
  /** The drain of the transistor whose gate is on a net, provided that it switches to ground and rests off. */
  const switchedBy = (gate) => {
    const transistor = partsOn(gate).find((part) => netOn(part, 'G') === gate);
    expect(netOn(transistor, 'S')).toBe('GND');
    expect(between('R', gate, 'GND')).toBeDefined();
    return netOn(transistor, 'D');
  };

  it('has the nets of the pin map on the processor and the expander', () => {
    const [processor, expander] = [symbol(/^(CM4|Pi_Header)$/), symbol(/^MCP23017$/)];
    expect(GPIO_NETS.map(([gpio]) => [gpio, netOn(processor, `GPIO${gpio}`)])).toEqual(GPIO_NETS);
    expect(EXPANDER_NETS.map(([pin]) => [pin, netOn(expander, pin)])).toEqual(EXPANDER_NETS);
    for (const [, net] of [...GPIO_NETS, ...EXPANDER_NETS]) expect(partsOn(net).length, net).toBeGreaterThan(1);
  });

  it('straps the expander to its address, on its own bus', () => {
    const straps = [0, 1, 2].map((bit) => ((EXPANDER.address >> bit) & 1 ? '+3V3' : 'GND'));
    expect(netsOn(symbol(/^MCP23017$/), 'A0 A1 A2 SDA SCL')).toEqual([...straps, 'EXPANDER_SDA', 'EXPANDER_SCL']);
  });

  it('takes each button, LED and contact to the part of that name', () => {
    for (const name of Object.keys(BUTTONS)) {
      const nets = name === 'select' ? netsOn(labelled('encoder'), 'S1 S2') : netsOn(labelled(name), '1 2');
      expect(nets).toEqual([`BUTTON_${name.toUpperCase()}`, 'GND']);
    }
    for (const name of Object.keys(LEDS)) {
      expect(between('R', `LED_${name.toUpperCase()}`, netOn(labelled(name), 2)), name).toBeDefined();
    }
    for (const name of Object.keys(CONTACTS)) {
      const relay = between('PhotoMOS', ...netsOn(labelled(name), '1 2'));
      expect(between('R', `CONTACT_${name.toUpperCase()}`, netOn(relay, 'A')), name).toBeDefined();
      expect(netOn(relay, 'K')).toBe(switchedBy('ALIVE'));
    }
  });

  it('makes the ADC the I2S master at 512 fs, and boots the DAC muted', () => {
    expect(symbol(/^Oscillator$/).value).toContain('24.576 MHz');
    expect(netsOn(symbol(/^PCM1808/), 'MD1 MD0 FMT')).toEqual(['GND', '+3V3', 'GND']);
    const dacNets = netsOn(symbol(/^PCM5102/), 'SCK FMT BCK DIN XSMT');
    expect(dacNets).toEqual(['GND', 'GND', 'AUDIO_BIT_CLOCK', 'AUDIO_DATA_OUT', 'DAC_ENABLE']);
    expect(between('R', 'DAC_ENABLE', 'GND')).toBeDefined();
  });

  it('powers the relay only from a monostable that the heartbeat triggers and DAC_ENABLE clears', () => {
    const monostable = symbol(/^74HC123$/);
    expect(netsOn(monostable, '1 2 3 13')).toEqual(['GND', 'HEARTBEAT', '+3V3', 'ALIVE']);
    expect(netsOn(monostable, '9 10 11 5')).toEqual(['GND', 'HEARTBEAT', 'DAC_ENABLE', 'DAC_SELECTED']);
    expect(netsOn(symbol(/^G\d[KV]-2$/), 'COIL+ COIL-')).toEqual(['+5V', switchedBy('DAC_SELECTED')]);
  });

  it.each([15, 7])('times the monostable on pin %i as the pin map says', (pin) => {
    const net = netOn(symbol(/^74HC123$/), pin);
    const rcMs = 1000 * quantityOf(between('R', net, '+3V3')) * quantityOf(between('C', net, 'GND'));
    // The data sheet's factor runs from 0.45 at 5 V to 0.55 at 2 V, and a capacitor may be 20 % low.
    expect(0.45 * 0.8 * rcMs).toBeGreaterThan(HEARTBEAT.minHoldMs);
    expect(Math.abs((0.5 * rcMs) / HEARTBEAT.holdMs - 1)).toBeLessThan(0.1);
  });

  it('shares no net between the MIDI input and the rest of the box', () => {
    const opto = symbol(/^H11L1$/);
    const nets = [...labelled('MIDI IN').pins.map((pin) => pin.net), ...netsOn(opto, 'A K')];
    const touching = new Set(nets.flatMap(partsOn));
    expect([...touching].map((part) => part.symbol).sort()).toEqual(['DIN5_In', 'Diode', 'H11L1', 'R']);
    expect(netOn(opto, 'OUT')).toBe('MIDI_IN');
  });

  it('agrees with its parts list, in which every part has a number', () => {
    expect(parts.filter((part) => !part.maker || !part.partNumber)).toEqual([]);
    expect(readFileSync(`board/${build}/parts.csv`, 'utf8')).toBe(partsList(build));
  });
});
