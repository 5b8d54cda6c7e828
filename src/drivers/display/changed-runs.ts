export interface Run {
  readonly start: number;
  /** One past the last. */
  readonly end: number;
}

/** The stretches of `0` up to `length` that changed. A gap of up to `bridge` costs less to send than to skip. */
export function changedRuns(length: number, changed: (index: number) => boolean, bridge: number): Run[] {
  const runs: { start: number; end: number }[] = [];
  for (let i = 0; i < length; i++) {
    if (!changed(i)) continue;
    const last = runs.at(-1);
    if (last && i - last.end <= bridge) last.end = i + 1;
    else runs.push({ start: i, end: i + 1 });
  }
  return runs;
}
