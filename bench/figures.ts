import { known } from '@seisan/kernel';

/** Writes a figure with its unit. */
type Show = (figure: number) => string;

/** Seconds that some work takes. */
export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export function percentile(values: readonly number[], percent: number): number {
  const rank = Math.ceil((values.length * percent) / 100);
  return known(values.toSorted((a, b) => a - b)[rank - 1], 'a measurement');
}

/** Prints a figure and, if it has one, its baseline and their ratio. */
export function report(work: string, show: Show, figure: number, baseline?: number): void {
  const against =
    baseline === undefined
      ? ''
      : `  baseline ${show(baseline).padStart(10)}  ratio ${(figure / baseline).toFixed(2)}`;
  console.log(`${work.padEnd(56)}${show(figure).padStart(11)}${against}`);
}

export const perSecond: Show = (rate) => `${Math.round(rate).toLocaleString('en')}/s`;
export const microseconds: Show = (time) => `${time.toFixed(1)} µs`;
export const milliseconds: Show = (time) => `${time.toFixed(time < 10 ? 2 : 0)} ms`;
export const seconds: Show = (time) => `${time.toFixed(1)} s`;
export const mebibytes: Show = (size) => `${Math.round(size).toLocaleString('en')} MiB`;
