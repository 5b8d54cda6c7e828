import { choiceOf, wholeNumberOf } from '../../../engine/cues/checks.js';
import { at } from '../../../engine/errors.js';
import { parseSteadyTempo } from '../../../engine/music/tempo-text.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import { type ImportOptions, type ImportPreview, TIME_UNITS, type TimeUnit } from '../../../media/cues/draft.js';
import { importShow } from '../../../media/cues/import.js';

const UNITS = Object.fromEntries(TIME_UNITS.map((unit) => [unit, unit])) as Record<TimeUnit, TimeUnit>;
const MAX_SAMPLE_RATE_HZ = 768_000;

/** A file that states no rate is read at the one asked for, or else at the one that is running, if its labels fit. */
export function preview(bytes: Uint8Array, query: URLSearchParams, runningRate: string | null): ImportPreview {
  function given<Value>(key: string, read: (text: string) => Value): Value | undefined {
    const text = query.get(key);
    return text ? at(key, () => read(text)) : undefined;
  }
  const options: ImportOptions = {
    rate: given('rate', parseRate),
    unit: given('unit', (text) => choiceOf(text, 'it', UNITS)),
    sampleRateHz: given('sampleRate', (text) => wholeNumberOf(text, 'it', 1, MAX_SAMPLE_RATE_HZ)),
    tempoMap: given('tempo', parseSteadyTempo),
    edits: given('edits', (text) => choiceOf(text, 'it', { true: 0, false: 0 })) === 'true',
  };
  const name = query.get('name') ?? '';
  const unaided = importShow(bytes, name, options);
  if (options.rate || !runningRate || runningRate === unaided.show.rate) return unaided;
  const running = importShow(bytes, name, { ...options, rate: parseRate(runningRate) });
  return running.problems.length <= unaided.problems.length ? running : unaided;
}
