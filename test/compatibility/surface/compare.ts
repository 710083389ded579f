import type { Form, Shape, Surface } from './shape';

/** What a program sends may only widen. What it receives may gain fields and values, and lose none. */
type Flow = 'sent' | 'received';

const typeOf = (form: Form) => form.type ?? (form.fields ? 'object' : form.items ? 'array' : 'function');
const kindOf = (form: Form) => typeOf(form).replace('integer', 'number');
const namesOf = (forms: Form[]) => [...new Set(forms.map(typeOf))].join(' or ');

const fieldsOf = ({ fields = {} }: Form) =>
  new Map(
    Object.entries(fields).map(([key, shape]) => [
      key.replace(/\?$/, ''),
      { shape, isRequired: !key.endsWith('?') },
    ]),
  );

function formsOf(shape: Shape, surface: Surface): Form[] {
  if (Array.isArray(shape)) return shape.flatMap((member) => formsOf(member, surface));
  if (typeof shape !== 'string') return [shape];
  return shape in surface.shapes ? formsOf(surface.shapes[shape]!, surface) : [{ type: shape }];
}

function* valueBreaks(old: Form, now: Form, flow: Flow, at: string) {
  for (const value of old.values ?? [])
    if (now.values?.includes(value) === false) yield `${at} lost the value ${JSON.stringify(value)}`;
  if (flow === 'sent' && now.values && !old.values) yield `${at} takes only ${now.values.join(', ')}`;

  const [inner, outer] = flow === 'sent' ? [old, now] : [now, old];
  if (inner.type === 'number' && outer.type === 'integer') yield `${at} was ${old.type} and is ${now.type}`;
  for (const [rule, limit] of Object.entries(outer.rules ?? {})) {
    const other = inner.rules?.[rule];
    const holds = /^max/.test(rule) ? other <= limit : /^min/.test(rule) ? other >= limit : other === limit;
    if (!holds)
      yield `${at} changed its ${rule} from ${old.rules?.[rule] ?? 'none'} to ${now.rules?.[rule] ?? 'none'}`;
  }
}

/** Each way in which `today` breaks a program that was written against `release`, as a sentence. */
export function breaksOf(release: Surface, today: Surface) {
  const compared = new Map<string, string[]>();

  /** A named shape is reported once, where it is first met. That also ends a recursive one. */
  function shapeBreaks(old: Shape, now: Shape, flow: Flow, at: string): string[] {
    const isNamed = typeof old === 'string' && old in release.shapes && typeof now === 'string';
    if (!isNamed) return [...unionBreaks(old, now, flow, at)];
    const key = `${old} ${now} ${flow}`;
    if (!compared.has(key)) compared.set(key, []).set(key, [...unionBreaks(old, now, flow, at)]);
    return compared.get(key)!;
  }

  function* unionBreaks(old: Shape, now: Shape, flow: Flow, at: string) {
    const [olds, nows] = [formsOf(old, release), formsOf(now, today)];
    if ((flow === 'sent' ? nows : olds).some(({ type }) => type === 'any')) return;
    const changed = `${at} was ${namesOf(olds)} and is ${namesOf(nows)}`;
    const alike = (form: Form, others: Form[]) => others.filter((other) => kindOf(other) === kindOf(form));

    if (flow === 'received' && nows.some((form) => alike(form, olds).length === 0)) yield changed;
    for (const form of olds) {
      const tries = alike(form, nows).map((heir) => [...formBreaks(form, heir, flow, at)]);
      if (tries.length > 0) yield* tries.sort((a, b) => a.length - b.length)[0]!;
      else if (flow === 'sent' || form.type !== 'null') yield changed;
    }
  }

  function* formBreaks(old: Form, now: Form, flow: Flow, at: string) {
    yield* valueBreaks(old, now, flow, at);
    if (old.items) yield* shapeBreaks(old.items, now.items ?? 'any', flow, `${at}[]`);
    if (old.gives) yield* shapeBreaks(old.gives, now.gives ?? 'any', flow, `${at} > result`);
    if (old.takes)
      yield* shapeBreaks(old.takes, now.takes ?? 'any', flow === 'sent' ? 'received' : 'sent', at);

    const [olds, nows] = [fieldsOf(old), fieldsOf(now)];
    for (const [name, { shape, isRequired }] of olds) {
      const heir = nows.get(name);
      if (!heir) yield `${at} > ${name} was removed`;
      else if (flow === 'received' && isRequired && !heir.isRequired) yield `${at} > ${name} may be absent`;
      else yield* shapeBreaks(shape, heir.shape, flow, `${at} > ${name}`);
    }
    for (const [name, { isRequired }] of nows)
      if (flow === 'sent' && isRequired && !olds.get(name)?.isRequired)
        yield `${at} > ${name} is newly required`;
  }

  const breaks = Object.entries(release.parts).flatMap(([name, shape]) =>
    name in today.parts ? shapeBreaks(shape, today.parts[name]!, 'received', name) : `${name} was removed`,
  );
  return [...new Set(breaks)];
}
