// Figures and names as the panel, the console and the terminal put them.
import { inputTitle } from '../engine/sync/inputs.js';
import type { BoxStatus } from './box.js';

export const NO_TIMECODE = '--:--:--:--';
export const SILENT_DBFS = -90;

export function sourceTitle({ source, input }: BoxStatus): string {
  if (source === 'internal') return 'Internal';
  return input ? inputTitle(input) : 'No source';
}

export function rateTitle(rate: string | null): string {
  if (rate === null) return '';
  return rate.endsWith('df') ? rate.replace('df', ' DF') : `${rate} fps`;
}

/** Such as `-18 dBFS`, or a dash when there is nothing to measure. */
export function figure(value: number | null | undefined, unit: string, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '-';
  return `${value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '')} ${unit}`;
}

export function levelTitle(levelDbfs: number | null | undefined): string {
  return (levelDbfs ?? 0) <= SILENT_DBFS ? 'silent' : figure(levelDbfs, 'dBFS');
}

export function signedFigure(value: number | null | undefined, unit: string, decimals = 0): string {
  return figure(value, unit, decimals).replace(/^(?=[\d.]*[1-9])/, '+');
}

/** Whole seconds as `M:SS` or `H:MM:SS`. */
export function clockTime(seconds: number): string {
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${two(seconds)}`;
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}

/** Capitalises a message, unless it starts with a key or a file's name. */
export function sentence(message: string): string {
  return /^[a-z]+( |$)/.test(message) ? message[0].toUpperCase() + message.slice(1) : message;
}

const SPELLINGS: Readonly<Record<string, string>> = {
  artnet: 'Art-Net',
  leds: 'LEDs',
  midi: 'MIDI',
  osc: 'OSC',
  rtpmidi: 'RTP-MIDI',
  usb: 'USB',
};

/** A device's role or a counter's key in words: `usb-midi` is `USB MIDI`, and `artnetSent` is `Art-Net sent`. */
export function keyInWords(key: string): string {
  const words = key.split(/-|(?=[A-Z])/).map((word) => word.toLowerCase());
  return words.map((word) => SPELLINGS[word] ?? word).join(' ');
}
