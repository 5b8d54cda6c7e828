import type { JSX } from 'preact';
import { figure } from '../../../wording.js';
import type { Sweep } from '../../messages.js';
import { useIsLive } from '../box/live.js';
import { useTopic } from '../box/stream.js';

const [WIDTH, REACH] = [480, 120];
const GRID = [
  ...Array.from({ length: 9 }, (_, i) => `M${((i + 1) * WIDTH) / 10} ${-REACH}v${2 * REACH}`),
  ...[-100, 0, 100].map((y) => `M0 ${y}h${WIDTH}`),
].join('');

/** What is on an LTC jack, scaled to its peak. */
export function Scope({ input }: { input: 'ltc-a' | 'ltc-b' }): JSX.Element {
  const [sweep, live] = [useTopic<Sweep>(`scope-${input}`), useIsLive()];
  const { peak = 0, samples = [] } = (live && sweep) || {};
  const level = peak > 0 ? `Peak ${figure(20 * Math.log10(peak), 'dBFS', 1)}` : 'Silent';
  return (
    <figure class="scope">
      <svg viewBox={`0 ${-REACH} ${WIDTH} ${2 * REACH}`} preserveAspectRatio="none" role="img" aria-label="Waveform">
        <path class="graticule" d={GRID} />
        <polyline class="trace" points={samples.map((sample, x) => `${x},${-sample}`).join(' ')} />
      </svg>
      <figcaption>
        <span>{live ? level : ''}</span>
        <span>1 ms a division</span>
      </figcaption>
    </figure>
  );
}
