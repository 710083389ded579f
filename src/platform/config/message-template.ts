import type { Parser } from './setting-reader';

/** What a template's field can be filled with, by the kind of field that WeChat's console made it. */
export const FILLINGS = {
  thing: ['subject', 'note', 'result', 'tier', 'name', 'date', 'now'],
  name: ['name'],
  phrase: ['result'],
  date: ['date', 'now'],
  time: ['date', 'now'],
  character_string: ['date'],
} as const;

export type SlotKind = keyof typeof FILLINGS;
export type Filling = (typeof FILLINGS)['thing'][number];

export interface MessageTemplate {
  readonly id: string;
  readonly fields: readonly { readonly key: string; readonly kind: SlotKind; readonly filling: Filling }[];
}

/** Such as `Ab3…xY thing1=subject phrase2=result`. One wrong field would fail every message, so each is checked at start. */
export const messageTemplate: Parser<MessageTemplate> = (value) => {
  const [id = '', ...pairs] = value.split(/[\s,]+/);
  if (!/^[\w-]+$/.test(id) || pairs.length === 0)
    throw new Error("must be a template's id and then its fields, such as: Ab3xY thing1=subject time2=date");
  const fields = pairs.map((pair) => {
    const [, key = '', kind = '', filling = ''] = /^(([a-z_]+)\d+)=(\w+)$/.exec(pair) ?? [];
    if (!Object.hasOwn(FILLINGS, kind))
      throw new Error(
        `must name fields such as thing1=subject, of the kinds ${Object.keys(FILLINGS).join(', ')}`,
      );
    const allowed: readonly string[] = FILLINGS[kind as SlotKind];
    if (!allowed.includes(filling)) throw new Error(`must fill ${key} with one of ${allowed.join(', ')}`);
    return { key, kind: kind as SlotKind, filling: filling as Filling };
  });
  if (new Set(fields.map(({ key }) => key)).size < fields.length)
    throw new Error('must name each field once');
  return { id, fields };
};
