import { createHash } from 'node:crypto';
import { fieldName, objectOf, oneOf, type Shape, type Surface } from './shape';

const ROLES = ['member', 'staff', 'admin'];
const RULE = /^(?:format|pattern|(?:min|max)(?:imum|Length|Items))$/;

const entriesOf = (object = {}) => Object.entries<any>(object);

function shapeOf(schema): Shape {
  if (schema?.$ref) return schema.$ref.split('/').at(-1);
  // Several parts are not merged, so a released shape that is split into them is reported as changed.
  if (schema?.allOf) return schema.allOf.length === 1 ? shapeOf(schema.allOf[0]) : 'allOf';
  if (schema?.oneOf ?? schema?.anyOf) return (schema.oneOf ?? schema.anyOf).map(shapeOf);
  if (!schema?.type) return 'any';
  if (Array.isArray(schema.type)) return schema.type.map((type) => shapeOf({ ...schema, type }));

  const { type, properties, required, items } = schema;
  if (type === 'null') return type;
  const rules = entriesOf(schema).filter(([key]) => RULE.test(key));
  const details = {
    ...(schema.enum && { values: schema.enum.filter((value) => value !== null) }),
    ...(rules.length > 0 && { rules: Object.fromEntries(rules) }),
  };
  if (type === 'array') return { items: shapeOf(items), ...details };
  if (type !== 'object') return Object.keys(details).length > 0 ? { type, ...details } : type;
  return objectOf(
    entriesOf(properties).map(([name, field]) => [fieldName(name, required?.includes(name)), shapeOf(field)]),
  );
}

/** Who is let in, as values that may only grow. */
function callersOf(access): Shape {
  if (!access?.role) return 'string';
  const { role, scope, recent, machines } = access;
  const others = [scope && `scope ${scope}`, !recent && 'old sign-in', machines && 'machine'];
  return oneOf(...ROLES.slice(ROLES.indexOf(role)), ...others.filter(Boolean));
}

/** The routes of an OpenAPI document. */
export function apiSurface(document): Surface {
  const shapes = Object.fromEntries(
    entriesOf(document.components?.schemas).map(([name, schema]) => [name, shapeOf(schema)]),
  );
  /** Stores once what many routes repeat. */
  function shared(shape: Shape) {
    const name = createHash('sha256').update(JSON.stringify(shape)).digest('hex').slice(0, 8);
    shapes[name] = shape;
    return name;
  }
  const contentOf = ({ content }, suffix = '') =>
    entriesOf(content).map(([type, { schema }]): [string, Shape] => [type + suffix, shapeOf(schema)]);

  function routeOf({ operationId, parameters = [] as any[], requestBody: body, responses, ...more }) {
    const inputs = parameters.map(({ name, in: place, required, schema }): [string, Shape] => [
      fieldName(`${place} ${name}`, required),
      shapeOf(schema),
    ]);
    if (body) inputs.push([fieldName('body', body.required), shared(objectOf(contentOf(body, '?')))]);
    const replies = entriesOf(responses).map(([status, reply]): [string, Shape] => {
      const codes: [string, Shape] = ['error codes', oneOf(...(reply['x-error-codes'] ?? []))];
      const headers = entriesOf(reply.headers).map(([name]): [string, Shape] => [`header ${name}`, 'any']);
      return [status, shared(objectOf([...contentOf(reply), ...headers, ...(+status < 400 ? [] : [codes])]))];
    });
    return {
      fields: { operationId: oneOf(operationId) },
      type: 'function',
      takes: objectOf([['callers', callersOf(more['x-access'])], ...inputs]),
      gives: objectOf(replies),
    };
  }

  const routes = entriesOf(document.paths).flatMap(([path, methods]) =>
    entriesOf(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, routeOf(operation)]),
  );
  return { parts: Object.fromEntries(routes), shapes };
}

/** The endpoints, scopes, claims and methods that OpenID discovery lists. */
export function discoverySurface(discovery): Surface {
  const supported = entriesOf(discovery).filter(([, value]) => value !== false);
  const parts = supported.map(([name, value]) => [
    `OAuth2 ${name}`,
    oneOf(...[value].flat().map((item) => `${item}`.replace(discovery.issuer, ''))),
  ]);
  return { parts: Object.fromEntries(parts), shapes: {} };
}
