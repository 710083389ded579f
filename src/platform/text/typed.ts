// What people type or paste is tidied here, for the API, the pages and imports alike.

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
// A variation selector or a tag may end an emoji.
const PADDING = /[\s\u00ad\u115f\u1160\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069\u3164\ufeff\uffa0]/u;

/** Without the spaces and invisible signs around it. What is inside is the person's own. */
export function tidyText(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && PADDING.test(text[start]!)) start++;
  while (start < end && PADDING.test(text[end - 1]!)) end--;
  return text.slice(start, end);
}

/** An address, a username or a code. A Chinese keyboard types full-width signs, and `。` for a full stop. */
export function tidyLogin(text: string): string {
  return text.replace(INVISIBLE, '').normalize('NFKC').replaceAll('。', '.').trim();
}

/** Six digits, however they were spaced. */
export function tidyCode(text: string): string {
  return tidyLogin(text).replace(/[\s-]/g, '');
}
