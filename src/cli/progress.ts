const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

let shown = '';

/** Redrawn in place on a terminal. A log gets only the last one. */
export function showProgress(done: number, total: number, unit: string): void {
  const { isTTY } = process.stderr;
  if (!isTTY && done < total) return;
  const share = total > 0 ? done / total : 1;
  const bar = '#'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '-');
  const line = `[${bar}] ${done}/${total} ${unit}`;
  if (line === shown) return;
  process.stderr.write(`${isTTY ? CLEAR_LINE : ''}${(shown = line)}${done < total ? '' : '\n'}`);
}

/** So that an error does not run on from an unfinished bar. */
export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}
