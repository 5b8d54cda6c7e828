// The one pin map. Drivers take their defaults from it, and test/board holds the overlays, the schematic and the
// docs to it. GPIO numbers are Broadcom's, not header positions.
//
// No line needs a native package. The overlay makes every output an LED class device: write `1` (on, closed) or `0`
// to `${LED_CLASS_DIR}/${sysfsName}/brightness`. All are off at boot. Inputs are evdev devices: find them by the
// name in /sys/class/input/eventN/device/name, since N varies.

export const LED_CLASS_DIR = '/sys/class/leds';

/** The ADC, clocked by the TCXO, drives both clocks. The card accepts any rate but always runs at this one. */
export const AUDIO = {
  cardName: 'TimeKeeper',
  playbackDevice: 0,
  captureDevice: 1,
  sampleRateHz: 48_000,
  channels: 2,
  format: 'S32_LE',
  gpio: { bitClock: 18, frameClock: 19, dataIn: 20, dataOut: 21 },
} as const;

export const MIDI = { path: '/dev/ttyAMA3', uart: 3, baud: 31_250, gpio: { out: 4, in: 5 } } as const;

export const CONSOLE = { gpio: { out: 14, in: 15 } } as const;

/** The OLED and the RTC. */
export const PANEL_I2C = { bus: 1, path: '/dev/i2c-1', clockHz: 400_000, gpio: { sda: 2, scl: 3 } } as const;

/** The expander has a bus to itself, so that a cue never queues behind a screenful of pixels. */
export const EXPANDER_I2C = { bus: 6, clockHz: 400_000, gpio: { sda: 0, scl: 1 } } as const;

export const RTC = { chip: 'ds3231', address: 0x68 } as const;

/** The kernel owns it. Lines 0 to 7 are its port A, and 8 to 15 its port B. */
export const EXPANDER = { chip: 'mcp23017', address: 0x20 } as const;

/** The firmware drives it through `PANEL_I2C.path`. */
export const OLED = { chip: 'ssd1306', address: 0x3c, width: 128, height: 64 } as const;

/** In place of the OLED. Its framebuffer is the one whose /sys/class/graphics/fbN/name is `framebufferName`. */
export const TFT = {
  chip: 'ili9341',
  framebufferName: 'ili9341drmfb',
  width: 320,
  height: 240,
  gpio: { chipSelect: 8, data: 10, clock: 11, backlight: 12, reset: 24, dataCommand: 25 },
} as const;

export const BUTTONS_INPUT_NAME = 'timekeeper-buttons';

/** From left to right; `select` is the encoder's push. The codes are BTN_0 to BTN_5, which no console or desktop takes. */
export const BUTTONS = {
  transport: { gpio: 16, keyCode: 0x100 },
  mute: { gpio: 17, keyCode: 0x101 },
  jam: { gpio: 22, keyCode: 0x102 },
  view: { gpio: 23, keyCode: 0x103 },
  back: { gpio: 26, keyCode: 0x104 },
  select: { gpio: 27, keyCode: 0x105 },
} as const;

/** One EV_REL event on `relativeAxis` (REL_DIAL) a detent: +1 clockwise, -1 anticlockwise. */
export const ENCODER = { inputName: 'timekeeper-encoder', relativeAxis: 7, gpio: { a: 6, b: 7 } } as const;

// A write to a line of the expander can sleep for an I2C transfer. Keep it off the audio thread.

export const LEDS = {
  /** Green: timecode is arriving. */
  signal: { expanderLine: 0, sysfsName: 'timekeeper:signal' },
  /** Green: locked to a source, or generating. */
  lock: { expanderLine: 1, sysfsName: 'timekeeper:lock' },
  /** Amber: freewheeling or jammed. */
  holdover: { expanderLine: 2, sysfsName: 'timekeeper:holdover' },
  /** Red: muted, or something needs attention. */
  alarm: { expanderLine: 3, sysfsName: 'timekeeper:alarm' },
} as const;

/** Isolated and normally open. They also open by themselves when the heartbeat stops. */
export const CONTACTS = {
  cue1: { expanderLine: 8, sysfsName: 'timekeeper:cue1' },
  cue2: { expanderLine: 9, sysfsName: 'timekeeper:cue2' },
  cue3: { expanderLine: 10, sysfsName: 'timekeeper:cue3' },
  cue4: { expanderLine: 11, sysfsName: 'timekeeper:cue4' },
  /** Closed while locked. */
  tally: { expanderLine: 12, sysfsName: 'timekeeper:tally' },
} as const;

/**
 * Each rising edge retriggers a monostable, so a level left behind by a killed or hung process holds nothing.
 * Invert it every `toggleMs` while the engine advances, with or without audio, and never hand it to a kernel
 * trigger. `holdMs` after the last rising edge (no sooner than `minHoldMs`) the contacts open and the bypass relay
 * joins LTC A in to LTC out. It is a pin of the processor, so a write does not wait for a bus.
 */
export const HEARTBEAT = {
  gpio: 9,
  sysfsName: 'timekeeper:heartbeat',
  toggleMs: 50,
  holdMs: 500,
  minHoldMs: 350,
} as const;

/**
 * The DAC's XSMT, pulled down so that it boots muted. The relay selects the DAC only while this is on and the
 * heartbeat runs. Clear it on start, set it once playback runs, and clear it when playback ends or fails: the box
 * is then in bypass at once. The operator's mute is therefore silence in the samples, never this line.
 */
export const DAC_ENABLE = { gpio: 13, sysfsName: 'timekeeper:dac-enable' } as const;

export type ButtonName = keyof typeof BUTTONS;
export type LedName = keyof typeof LEDS;
export type ContactName = keyof typeof CONTACTS;
