// A progress bar on standard error. It shows only on a terminal, and only once the work has proved slow.
import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';

export interface Progress {
  /** `done` is in the units of the total. */
  update(done: number): void;
  /** Clears the bar. Call it before printing anything else. */
  stop(): void;
}

const SHOW_AFTER_MS = 300;

/** With a `total` of null there is no bar, only the label and what `describe` makes of the amount done. */
export function startProgress(label: string, total: number | null, describe = (_done: number): string => ''): Progress {
  const showAtMs = process.stderr.isTTY ? Date.now() + SHOW_AFTER_MS : Infinity;
  let bar: SingleBar | undefined;
  return {
    update(done): void {
      if (!bar && Date.now() < showAtMs) return;
      bar ??= showBar(label, total);
      bar.update(done, { detail: describe(done) });
    },
    stop: () => bar?.stop(),
  };
}

function showBar(label: string, total: number | null): SingleBar {
  // Loaded late, as most runs never show it.
  const { SingleBar, Presets }: typeof import('cli-progress') = createRequire(import.meta.url)('cli-progress');
  const format = total === null ? '{label} {detail}' : '{label} {bar} {percentage} % {detail}';
  const bar = new SingleBar({ format, stream: process.stderr, clearOnComplete: true, linewrap: true }, Presets.rect);
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { label, detail: '' });
  return bar;
}
