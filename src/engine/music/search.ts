/** The index of the last of the ascending `values` that is at most `target`, or -1. */
export function lastAtOrBefore(values: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The section that holds `target`, given where each starts. The first also reaches backwards. */
export function sectionAt(starts: ArrayLike<number>, target: number): number {
  return Math.max(0, lastAtOrBefore(starts, target));
}
