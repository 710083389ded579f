/** A form that the server refused for want of a recent sign-in. It is sent again once there is one. */
export interface Unfinished {
  readonly userId: string;
  readonly formId: string;
  /** Null if the form holds a password or a code, which must not be stored. */
  readonly entries: [name: string, value: string][] | null;
}

let waiting: Unfinished | null = null;
// It must not go off later, when its form happens to show.
addEventListener('hashchange', () => (waiting = null));

export function entriesOf(form: HTMLFormElement): Unfinished['entries'] {
  if (form.querySelector('[type=password], [autocomplete=one-time-code]')) return null;
  return [...new FormData(form)].filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}

export function resume(unfinished: Unfinished): void {
  waiting = unfinished;
}

export function isWaiting(formId: string): boolean {
  return waiting?.formId === formId;
}

/** Gives the waiting values once, and puts them back in the fields in case the server refuses them. */
export function takeWaiting(formId: string, form: HTMLFormElement): FormData | null {
  const entries = isWaiting(formId) && waiting?.entries;
  if (!entries) return null;
  waiting = null;
  const values = new FormData();
  for (const [name, value] of entries) values.append(name, value);
  for (const field of form.querySelectorAll<HTMLInputElement>('[name]')) {
    const given = values.getAll(field.name) as string[];
    if (['checkbox', 'radio'].includes(field.type)) field.checked = given.includes(field.value);
    else field.value = given[0] ?? '';
  }
  return values;
}
