/** Text from a file or another server must not move the terminal's cursor, or forge a line. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}
