// The inputs' waveforms, and the last minutes of phase error and drift.
import { quote } from '../../../engine/errors.js';
import type { Box } from '../../box.js';
import { type ApiModule, HttpError, type Topic, type WebContext } from '../api.js';
import { HISTORY_S, type HistoryPoint, type Sweep } from '../messages.js';
import { listOf, NUMBER, objectOf, orNull } from '../schemas.js';

const JACKS = ['ltc-a', 'ltc-b'] as const;
const SWEEP_SAMPLES = 480;
const POINT_EVERY_MS = 500;

function sweepOf(samples: Float32Array): Sweep {
  const edge = samples.findIndex((sample, i) => sample > 0 && samples[i - 1] <= 0);
  const start = edge > 0 && edge + SWEEP_SAMPLES <= samples.length ? edge : 0;
  const shown = samples.subarray(start, start + SWEEP_SAMPLES);
  const peak = shown.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return { peak, samples: Array.from(shown, (sample) => (peak > 0 ? Math.round((100 * sample) / peak) : 0)) };
}

function pointOf(box: Box): HistoryPoint {
  const { phaseErrorUs, input, inputs } = box.status();
  const rounded = (value: number | null = null): number | null => (value === null ? null : Number(value.toFixed(2)));
  const driftPpm = inputs.find(({ name }) => name === input)?.driftPpm;
  return {
    atS: Math.round(performance.now()) / 1000,
    phaseErrorUs: rounded(phaseErrorUs),
    driftPpm: rounded(driftPpm),
  };
}

function scopeTopic(box: Box, channel: 0 | 1): Topic {
  return {
    name: `scope-${JACKS[channel]}`,
    summary: `${SWEEP_SAMPLES} samples of that jack from a rising edge, in hundredths of their \`peak\`.`,
    everyMs: 200,
    read: () => sweepOf(box.waveform(channel)),
  };
}

export function signalModule({ box }: WebContext): ApiModule {
  const history: HistoryPoint[] = [];
  const timer = setInterval(() => {
    if (history.push(pointOf(box)) > (HISTORY_S * 1000) / POINT_EVERY_MS) history.shift();
  }, POINT_EVERY_MS).unref();
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/waveform/{input}',
        summary: 'The last 2048 samples on `ltc-a` or `ltc-b`, where 1 is full scale.',
        gives: { schema: listOf(NUMBER) },
        handle: ({ params: { input } }) => {
          if (!JACKS.some((jack) => jack === input)) throw new HttpError(404, `${quote(input)} is not ltc-a or ltc-b`);
          return Array.from(box.waveform(input === 'ltc-a' ? 0 : 1), (sample) => Number(sample.toFixed(6)));
        },
      },
      {
        method: 'GET',
        path: '/api/history',
        summary: "Ten minutes of the output's phase error and the source's drift, twice a second.",
        gives: { schema: listOf(objectOf({ atS: NUMBER, phaseErrorUs: orNull(NUMBER), driftPpm: orNull(NUMBER) })) },
        handle: () => history,
      },
    ],
    topics: [
      scopeTopic(box, 0),
      scopeTopic(box, 1),
      {
        name: 'history',
        summary: 'As `GET /api/history`, then lists of the latest points.',
        everyMs: POINT_EVERY_MS,
        opening: () => history,
        read: () => history.slice(-2),
      },
    ],
    close: () => clearInterval(timer),
  };
}
