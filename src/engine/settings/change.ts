// The one way in which settings change, whoever asks.
import { InputError, quote } from '../errors.js';
import { RATES, type Rate } from '../timecode/rate.js';
import { SETTING_SPECS, type Settings } from './schema.js';
import type { SettingValue } from './spec.js';
import { frameOfLabel, generatorRateOf } from './timecodes.js';
import { parseValue } from './value.js';

/** Keys and values as they were typed or sent, not yet checked. */
export type SettingsPatch = Readonly<Record<string, unknown>>;

/** An InputError whose message starts with the key at fault. */
export class SettingError extends InputError {
  constructor(
    readonly key: string,
    reason: string,
  ) {
    super(`${SETTING_SPECS.has(key) ? key : quote(key)}: ${reason}`);
  }
}

function naming<Result>(key: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new SettingError(key, error.message) : error;
  }
}

/** The keys that share the most letter pairs with a mistyped one. */
function suggestionFor(typed: string): string {
  const pairsOf = (text: string): string[] => [...text.toLowerCase()].map((_, i, all) => all[i] + (all[i + 1] ?? ''));
  const wanted = new Set(pairsOf(typed.slice(0, 60)));
  const likeness = (key: string): number =>
    (2 * pairsOf(key).filter((pair) => wanted.has(pair)).length) / (wanted.size + key.length);
  const [best] = [...SETTING_SPECS.keys()].sort((a, b) => likeness(b) - likeness(a));
  return likeness(best) >= 0.5 ? `; did you mean ${best}?` : '';
}

/** Checks each value by itself. */
export function parsePatch(patch: SettingsPatch): Partial<Settings> {
  const values: Record<string, SettingValue> = {};
  for (const [key, raw] of Object.entries(patch)) {
    const spec = SETTING_SPECS.get(key);
    if (!spec) throw new SettingError(key, `there is no such setting${suggestionFor(key)}`);
    values[key] = naming(key, () => parseValue(spec, raw));
  }
  return values;
}

function checkLabel(key: string, value: string, rate: Rate): void {
  if (!/\d/.test(value)) return;
  const label = value.replace(/^-/, '');
  // Whatever the rate, a label that is written as drop frame must exist in drop frame.
  if (label.includes(';') && !rate.drop)
    naming(key, () => frameOfLabel(label, RATES[rate.base > 30 ? '59.94df' : '29.97df']));
  naming(key, () => frameOfLabel(label, rate));
}

function checkTogether(settings: Settings): void {
  const generatorRate = generatorRateOf(settings);
  const sourceRate = RATES[settings['source.rate'] === 'auto' ? '30' : settings['source.rate']];
  for (const key of ['generate.start', 'generate.end'] as const) checkLabel(key, settings[key], generatorRate);
  for (const key of ['accept.from', 'accept.to', 'output.anchor'] as const) checkLabel(key, settings[key], sourceRate);
  // An offset is a length, so it may name a label that drop frame skips.
  checkLabel('offset', settings.offset, RATES[generatorRate.base > 30 ? '60' : '30']);
}

/** The settings after a change. Throws a SettingError, and changes nothing, if any part of it will not do. */
export function applyPatch(settings: Settings, patch: SettingsPatch): Settings {
  const changed = Object.freeze({ ...settings, ...parsePatch(patch) });
  checkTogether(changed);
  return changed;
}

/** Reads the `KEY=VALUE` arguments of `--set`. */
export function patchOfAssignments(assignments: readonly string[]): SettingsPatch {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const equals = assignment.indexOf('=');
      if (equals < 1) throw new InputError(`--set takes KEY=VALUE, not ${quote(assignment)}`);
      return [assignment.slice(0, equals).trim(), assignment.slice(equals + 1)];
    }),
  );
}

export function withoutSecrets<Values extends Partial<Settings>>(settings: Values): Partial<Settings> {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !SETTING_SPECS.get(key)?.secret));
}
