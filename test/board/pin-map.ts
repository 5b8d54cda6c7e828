import * as pins from '../../src/drivers/pins.js';

const upperSnake = (name: string) => name.replace(/[A-Z]/g, '_$&').toUpperCase();

/** Lines with their nets' names. Given a `field`, each entry holds its line there. */
const named = (prefix: string, entries: object, field?: string) =>
  Object.entries(entries).map(([name, entry]): [number, string] => [
    field ? entry[field] : entry,
    `${prefix}_${upperSnake(name)}`,
  ]);

/** Each GPIO of the pin map, in order, with the name that the schematic and the docs give its net. */
export const GPIO_NETS = [
  ...named('AUDIO', pins.AUDIO.gpio),
  ...named('MIDI', pins.MIDI.gpio),
  ...named('CONSOLE', pins.CONSOLE.gpio),
  ...named('PANEL', pins.PANEL_I2C.gpio),
  ...named('EXPANDER', pins.EXPANDER_I2C.gpio),
  ...named('TFT', pins.TFT.gpio),
  ...named('ENCODER', pins.ENCODER.gpio),
  ...named('BUTTON', pins.BUTTONS, 'gpio'),
  [pins.HEARTBEAT.gpio, 'HEARTBEAT'] as const,
  [pins.DAC_ENABLE.gpio, 'DAC_ENABLE'] as const,
].sort(([a], [b]) => a - b);

/** The same for the expander, whose pins go by name. */
export const EXPANDER_NETS = [
  ...named('LED', pins.LEDS, 'expanderLine'),
  ...named('CONTACT', pins.CONTACTS, 'expanderLine'),
].map(([line, net]) => [`GP${'AB'[line >> 3]}${line & 7}`, net]);
