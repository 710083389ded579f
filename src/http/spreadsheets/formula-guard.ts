// A spreadsheet runs a CSV cell that starts with one of these, and shows one that starts with an apostrophe as text.
const RUNS = /^'*[\s\u3000]*[=+\-@＝＋－＠]|^'*[\t\r]/;

export function guardCell(text: string): string {
  return RUNS.test(text) ? `'${text}` : text;
}

/** The exact inverse, so that a list survives export and import. */
export function unguardCell(text: string): string {
  return text.startsWith("'") && RUNS.test(text.slice(1)) ? text.slice(1) : text;
}
