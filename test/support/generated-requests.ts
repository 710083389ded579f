import fc from 'fast-check';
import { JSON_API } from './json-api';
import { bodySchemaOf, exampleOf, parametersOf, resolveSchema } from './schemas';

const AWKWARD_TEXT = [
  ...['', ' ', '\0', 'a\ud800', '\udc00', '𠮷', '👨‍👩‍👧', 'İß', '\ufdfa'.repeat(60), 'x'.repeat(300), 'a\r\nb'],
  ...['%', '_', '\\', "'", '"', '$1', ':id', '<b>', '{max}', '..', 'me', 'null', '__proto__', 'constructor'],
  ...['-1', '0', '1e3', '2147483648', '9'.repeat(25), 'true', '[]', '{"a":1}', 'a@example.org', '-name,id'],
  ...['0000-01-01', '2026-02-30', '2026-07-01T24:00:00Z', '2026-07-01T23:59:60Z', '2026-07-01T10:00+99:99'],
];
const EDGE_PARAMETERS = ['_format', '_method', 'locale', 'callback', 'page[size]', 'filter[id]', 'search'];

const VIEW_PARAMETERS = ['include', 'fields[account]', 'fields[profile]', 'fields[session]'];
const CONTENT_TYPES = [
  'application/json',
  'application/x-www-form-urlencoded',
  'multipart/form-data; boundary=b',
  'text/plain',
  ';',
];

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight = 5) =>
  fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });

const text = fc.oneof(fc.constantFrom(...AWKWARD_TEXT), fc.string({ unit: 'binary' }), fc.string());
const junk = fc.oneof(
  text,
  fc.constantFrom<unknown>(null, true, -1, 0.5, 1e308, [], {}),
  fc.jsonValue({ maxDepth: 3 }),
  fc.dictionary(text, text, { maxKeys: 3 }),
);

/** Stands for the id of a record that exists when the request is sent. */
export class KnownId {
  constructor(readonly index: number) {}
}

function fitting(reference): fc.Arbitrary<unknown> {
  const schema = resolveSchema(reference);
  const [type] = [schema.type].flat();
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.properties) {
    const fields = Object.entries(schema.properties).map(([name, field]) => [name, nearlyFitting(field)]);
    return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
  }
  if (type === 'object') return fc.dictionary(text, junk, { maxKeys: 3 });
  if (type === 'array') return fc.array(nearlyFitting(schema.items), { maxLength: 3 });
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer') return fc.integer({ min: schema.minimum, max: schema.maximum });
  if (schema.format === 'email') return fc.nat().map((n) => `person${n}@example.org`);
  if (schema.format === 'date-time') {
    return fc.integer({ min: -2e12, max: 2e14 }).map((time) => new Date(time).toISOString());
  }
  return fc.oneof(text, fc.stringMatching(/^[a-z]{1,12}$/));
}

/** Valid often enough to get past validation, and into the handler. */
function nearlyFitting(schema): fc.Arbitrary<unknown> {
  const example = resolveSchema(schema).properties ? undefined : exampleOf(schema);
  if (example === undefined) return mostly(fitting(schema), junk);
  // An example that must be unique works only once, so it also comes with a prefix.
  const variant = fc.nat().map((n) => (typeof example === 'string' ? `n${n}${example}` : example));
  return mostly(mostly(fc.oneof(fc.constant(example), variant), fitting(schema)), junk);
}

const asText = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
const pairsOf = (value) =>
  Object.entries(Object(value)).map(([name, field]): [string, string] => [name, asText(field)]);

function asMultipart(value, withFiles: boolean) {
  const form = new FormData();
  for (const [name, field] of pairsOf(value)) form.append(name, withFiles ? new Blob([field]) : field);
  return form;
}

type Content = { body?: unknown; type?: string; accept?: string };

/** The same fields as a JSON:API document, whose type is mostly the one that the path names. */
function documents(operation): fc.Arbitrary<Content> {
  const headers = { type: JSON_API, accept: JSON_API };
  if (operation.method === 'GET') return fc.constant(headers);
  const schema = bodySchemaOf(operation);
  const type = operation.path.match(/session|account|profile|request/g).at(-1);
  const fields = schema ? fitting(schema) : fc.constant({});
  const extras = mostly<object>(fc.constant({}), fc.dictionary(text, junk, { maxKeys: 2 }), 2);
  const data = fc.record({
    type: mostly(fc.constant(type), junk, 8),
    id: mostly(fc.constant(undefined), junk),
    attributes: mostly(
      fc.tuple(fields, extras).map(([known, others]) => ({ ...(known as object), ...others })),
      junk,
    ),
  });
  return mostly(fc.record({ data: mostly(data, junk, 8) }), junk, 8).map((body) => ({ body, ...headers }));
}

function bodies(operation): fc.Arbitrary<Content> {
  if (operation.method === 'GET') return fc.constant({});
  const schema = bodySchemaOf(operation);
  const value = mostly(schema ? fitting(schema) : fc.constant({}), junk);
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 100 }).map((array) => Buffer.from(array)),
    fc.tuple(value, fc.nat(80)).map(([whole, end]) => Buffer.from(JSON.stringify(whole)).subarray(0, end)),
    text.map((name) => Buffer.from(`--b\r\nContent-Disposition: form-data; name=${name}\r\n\r\nx\r\n--b--`)),
  );
  return fc.oneof(
    { weight: 4, arbitrary: value.map((body) => ({ body })) },
    value.map((fields) => ({ body: new URLSearchParams(pairsOf(fields)) })),
    fc.tuple(value, fc.boolean()).map(([fields, withFiles]) => ({ body: asMultipart(fields, withFiles) })),
    fc.record({ body: bytes, type: fc.constantFrom(...CONTENT_TYPES) }),
  );
}

/** A lone surrogate has no encoding, so it goes as the bytes that a careless client would send. */
const escape = (value) =>
  encodeURIComponent(asText(value).toWellFormed()).replaceAll('%EF%BF%BD', '%ED%A0%80');

function queries(operation) {
  const stray = fc.tuple(fc.oneof(fc.constantFrom(...EDGE_PARAMETERS), text), junk);
  const own = parametersOf(operation, 'query').map(({ name, schema }) =>
    fc.tuple(fc.constant(name), nearlyFitting(schema)),
  );
  const usual = own.length > 0 ? fc.array(fc.oneof(...own), { maxLength: 3 }) : fc.constant([]);
  return mostly<readonly unknown[][]>(usual, fc.array(stray, { maxLength: 2 }), 8).map((pairs) =>
    pairs.map((pair) => pair.map(escape).join('=')).join('&'),
  );
}

function viewQueries(operation) {
  const value = mostly(fc.constantFrom('profile', 'account.profile', 'username,profile', ''), junk);
  const view = fc.tuple(fc.constantFrom(...VIEW_PARAMETERS), value).map((pair) => pair.map(escape).join('='));
  return mostly(queries(operation), view, 2);
}

export const speaksJsonApi = ({ responses }) =>
  Object.values<any>(responses).some(({ content }) => content?.[JSON_API]);

/** Requests to one operation, from nearly valid to junk. */
export function requestsTo(operation, inJsonApi = false) {
  const segment = fc.oneof(
    fc.nat(20).map((index) => new KnownId(index)),
    // With an empty one, the path is another route's or none's.
    mostly(text.filter(Boolean).map(escape), fc.constantFrom('%', '%ff', '%c0%80')),
  );
  const segments = parametersOf(operation, 'path').map(({ name }) => [name, segment]);
  return fc.record({
    segments: fc.record<Record<string, string | KnownId>>(Object.fromEntries(segments)),
    query: inJsonApi ? viewQueries(operation) : queries(operation),
    content: inJsonApi ? documents(operation) : bodies(operation),
    language: fc.constantFrom('en', 'zh'),
    isKeyed: mostly(fc.constant(false), fc.constant(true)),
  });
}
