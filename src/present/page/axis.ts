/** Round values from `least` to `most`, about `count` of them. */
export function ticks(least: number, most: number, count: number): number[] {
  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step);
}

export function secondsLabel(seconds: number): string {
  return `${Number(seconds.toPrecision(12))} s`;
}

/** Plots are placed in percent, so that zooming is only a change of their width. */
export function percent(value: number, whole: number): string {
  return `${Number(((100 * value) / whole).toFixed(4))}%`;
}
