const BAR_WIDTH = 30;

/** Redrawn in place on a terminal. A log gets only the last one. */
export function showProgress(done: number, total: number, unit: string): void {
  const { isTTY } = process.stderr;
  if (!isTTY && done < total) return;
  const bar = '#'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
  process.stderr.write(`${isTTY ? '\r' : ''}[${bar}] ${done}/${total} ${unit}${done < total ? '' : '\n'}`);
}
