import { availableParallelism, cpus, totalmem } from 'node:os';

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

export function p99(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.99) - 1] ?? NaN;
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

export function fine(value: number): string {
  return value.toFixed(2);
}

/** For a figure from /proc, which is NaN elsewhere. */
export function linuxOnly(value: number): string {
  return Number.isNaN(value) ? 'Linux only' : whole(value);
}

export function spread(values: readonly number[], format = whole): string {
  return `${format(Math.min(...values))} to ${format(Math.max(...values))}`;
}

export function ratio(values: readonly number[], baseline: readonly number[]): string {
  return fine(median(values) / median(baseline));
}

/** Markdown, padded so that it also reads well in a terminal. */
export function table(head: string[], rows: string[][]): string {
  const widths = head.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}

export function hardware(): string {
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`;
  return `Hardware: ${processor}, ${whole(totalmem() / 2 ** 30)} GiB, ${process.platform} ${process.arch}, Node.js ${process.version}.`;
}
