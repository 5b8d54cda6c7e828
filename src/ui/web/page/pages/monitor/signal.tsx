// The input's waveform, and how well the output follows it.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { signedFigure } from '../../../../wording.js';
import { HISTORY_S, type HistoryPoint } from '../../../messages.js';
import { useIsLive } from '../../box/live.js';
import { useValue } from '../../box/observable.js';
import { topic } from '../../box/stream.js';
import { Card, Segmented } from '../../components/controls.js';
import { Plot } from '../../components/plot.js';
import { Scope } from '../../components/scope.js';

const JACKS = [
  ['ltc-a', 'LTC A'],
  ['ltc-b', 'LTC B'],
] as const;

const SPANS = [
  [60, '1 min'],
  [HISTORY_S, '10 min'],
] as const;

const TRENDS = {
  phaseErrorUs: { title: 'Phase error', unit: 'µs', colour: '#5cb8ff', leastSpan: 20 },
  driftPpm: { title: 'Drift', unit: 'ppm', colour: '#ffb840', leastSpan: 4 },
} as const;

const history = topic<readonly HistoryPoint[]>('history', (before, news) => {
  const lastS = before.at(-1)?.atS ?? 0;
  return [...before.filter(({ atS }) => atS > lastS - HISTORY_S), ...news.filter(({ atS }) => atS > lastS)];
});

function Trend({ of }: { of: keyof typeof TRENDS }): JSX.Element {
  const { title, unit, colour, leastSpan } = TRENDS[of];
  const [spanS, setSpanS] = useState<number>(60);
  const [all, live] = [useValue(history) ?? [], useIsLive()];
  const last = all.at(-1);
  const points = all.filter(({ atS }) => last && atS >= last.atS - spanS);
  const now = signedFigure(live ? last?.[of] : null, unit, 1);
  const tools = (
    <>
      <span class="mono">{now}</span>
      <Segmented label={`Span of ${title}`} choices={SPANS} value={spanS} onChoose={setSpanS} />
    </>
  );
  return (
    <Card title={title} tools={tools}>
      <Plot
        key={spanS}
        label={`${title} in ${unit} over ${spanS} seconds; now ${now}`}
        colour={colour}
        leastSpan={leastSpan}
        spanS={spanS}
        times={points.map(({ atS }) => atS - (last?.atS ?? 0))}
        values={points.map((point) => point[of])}
      />
    </Card>
  );
}

export function Signal(): JSX.Element {
  const [jack, setJack] = useState<(typeof JACKS)[number][0]>('ltc-a');
  return (
    <div class="columns signal">
      <Card title="Waveform" tools={<Segmented label="Jack" choices={JACKS} value={jack} onChoose={setJack} />}>
        <Scope input={jack} />
      </Card>
      <Trend of="phaseErrorUs" />
      <Trend of="driftPpm" />
    </div>
  );
}
