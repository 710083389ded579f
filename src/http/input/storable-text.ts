/** PostgreSQL can store neither a NUL nor half of a surrogate pair. */
function isStorable(text: string): boolean {
  return text.isWellFormed() && !text.includes('\0');
}

/** The dotted paths of the keys and strings in `value` that could not be stored. */
export function findUnstorableText(value: unknown, path = ''): string[] {
  if (typeof value === 'string') return isStorable(value) ? [] : [path];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => {
    const childPath = `${path}${path && '.'}${key.toWellFormed().replaceAll('\0', '\ufffd')}`;
    return isStorable(key) ? findUnstorableText(child, childPath) : [childPath];
  });
}
