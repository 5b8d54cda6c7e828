import { InputError, quote } from '../../engine/errors.js';
import type { SettingSpec } from '../../engine/settings/spec.js';
import { parseValue } from '../../engine/settings/value.js';
import { WIRE_RATE_NAMES } from '../../engine/sync/rates.js';

/** The controls of the simulated rack's source deck and cables. */
export interface DeckControls {
  readonly playing: boolean;
  /** 1 is play speed; below zero is reverse. */
  readonly speed: number;
  readonly rate: (typeof WIRE_RATE_NAMES)[number];
  /** Whether the deck is plugged into LTC A, and into LTC B as a backup. */
  readonly cableA: boolean;
  readonly cableB: boolean;
  readonly levelDbfs: number;
  /** What cable A picks up. At SILENT_DBFS there is none. */
  readonly noiseDbfs: number;
  readonly humDbfs: number;
  /** How fast the deck's clock runs against the box's. */
  readonly clockErrorPpm: number;
}

/** `locate` is a timecode to go to. */
export type DeckChange = Partial<DeckControls> & { readonly locate?: string };

export const SILENT_DBFS = -90;

const level = { type: 'number', min: SILENT_DBFS, max: 0, step: 0.5, unit: 'dBFS' } as const;

export const DECK_SPECS = {
  playing: { type: 'switch', default: false, label: 'Play', help: 'Whether the deck runs.' },
  speed: { type: 'number', min: -8, max: 8, step: 0.001, default: 1, label: 'Speed', help: 'Below zero is reverse.' },
  rate: { type: 'choice', choices: WIRE_RATE_NAMES, default: '25', label: 'Rate', help: "The deck's frame rate." },
  cableA: { type: 'switch', default: true, label: 'Cable A', help: 'From the deck to LTC A.' },
  cableB: { type: 'switch', default: false, label: 'Cable B', help: 'From the deck to LTC B, as a backup.' },
  levelDbfs: { ...level, default: -18, label: 'Level', help: "The deck's peak level." },
  noiseDbfs: { ...level, default: SILENT_DBFS, label: 'Noise', help: 'White noise on cable A, RMS.' },
  humDbfs: { ...level, default: SILENT_DBFS, label: 'Hum', help: 'Mains hum on cable A, peak.' },
  clockErrorPpm: {
    type: 'number',
    min: -400,
    max: 400,
    step: 0.1,
    unit: 'ppm',
    default: 0,
    label: 'Clock error',
    help: "How fast the deck's clock runs.",
  },
  locate: { type: 'timecode', default: '10:00:00:00', label: 'Locate', help: 'A timecode to go to.' },
} as const satisfies Record<keyof DeckChange, SettingSpec>;

/** Checks a change from outside. Throws an InputError that names the control. */
export function parseDeckChange(raw: Readonly<Record<string, unknown>>): DeckChange {
  const parse = ([key, value]: [string, unknown]): [string, unknown] => {
    if (!Object.hasOwn(DECK_SPECS, key)) throw new InputError(`${quote(key)}: the deck has no such control`);
    try {
      return [key, parseValue(DECK_SPECS[key as keyof DeckChange], value)];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
    }
  };
  return Object.fromEntries(Object.entries(raw).map(parse));
}
