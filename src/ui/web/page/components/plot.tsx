import 'uplot/dist/uPlot.min.css';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { clockTime } from '../../../wording.js';

const HEIGHT = 170;
const AXIS: uPlot.Axis = {
  stroke: '#98a3b1',
  font: '11px system-ui, sans-serif',
  grid: { stroke: '#1f252d', width: 1 },
  ticks: { show: false },
};

interface PlotProps {
  /** What it shows, for a screen reader. */
  label: string;
  colour: string;
  /** The least range of values, so that a steady one looks steady. */
  leastSpan: number;
  spanS: number;
  /** Seconds before now, so none is above zero. */
  times: number[];
  values: (number | null)[];
}

function optionsOf({ colour, leastSpan, spanS }: PlotProps, width: number): uPlot.Options {
  function range(_: uPlot, least: number | null, most: number | null): uPlot.Range.MinMax {
    const middle = ((least ?? 0) + (most ?? 0)) / 2;
    const reach = 0.6 * Math.max(leastSpan, (most ?? 0) - (least ?? 0));
    return [middle - reach, middle + reach];
  }
  const ago = (seconds: number): string => (seconds === 0 ? 'now' : `−${clockTime(-seconds)}`);
  return {
    width,
    height: HEIGHT,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: [-spanS, 0] }, y: { range } },
    axes: [
      { ...AXIS, size: 24, space: 60, incrs: [10, 15, 30, 60, 120, 300], values: (_, ticks) => ticks.map(ago) },
      { ...AXIS, size: 52 },
    ],
    series: [{}, { stroke: colour, width: 1.5, points: { show: false } }],
  };
}

/** A value against the time that has just passed. Give it a new `key` to change anything but its points. */
export function Plot(props: PlotProps): JSX.Element {
  const [holder, plot] = [useRef<HTMLDivElement>(null), useRef<uPlot>(null)];
  useEffect(() => {
    const element = holder.current;
    if (!element) return undefined;
    const made = new uPlot(optionsOf(props, element.clientWidth), [[], []], element);
    const observer = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: HEIGHT }));
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, []);
  useEffect(() => plot.current?.setData([props.times, props.values]), [props.times, props.values]);
  return <div ref={holder} class="plot" role="img" aria-label={props.label} />;
}
