import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import document from '../../openapi.json';

export const operations = Object.entries<any>(document.paths).flatMap(([path, item]) =>
  Object.entries<any>(item).map(([method, operation]) => ({
    ...operation,
    path,
    method: method.toUpperCase(),
  })),
);

/** The document lets replies gain fields, for its clients' sake. The tests do not let them go unlisted. */
function closed(_key, value) {
  const isOpenObject = value?.type === 'object' && value.properties && !('additionalProperties' in value);
  return isOpenObject ? { ...value, additionalProperties: false } : value;
}

// Most schemas are used only a few times, so compiling them quickly matters more than running them quickly.
const ajv = new Ajv({ strict: false, allErrors: true, inlineRefs: false, code: { optimize: false } });
addFormats(ajv);
ajv.addSchema(JSON.parse(JSON.stringify(document), closed), 'api');

/** Those with fewer parameters first, as `/users/me` wins over `/users/{id}`. */
const routes = operations
  .map((operation) => ({
    operation,
    pattern: new RegExp(`^${operation.path.replace(/\{\w+\}/g, '[^/]*')}$`),
  }))
  .sort((a, b) => a.operation.path.split('{').length - b.operation.path.split('{').length);

function operationFor(method: string, path: string) {
  const plain = path
    .replace(/^(\/api)?\/v1(?=\/)|^\/hoodie\/account\/api(?=\/(session|requests|accounts))/, '')
    .replace(/(?<=.)\/$/, '');
  const verb = method === 'HEAD' ? 'GET' : method;
  return routes.find(({ operation, pattern }) => operation.method === verb && pattern.test(plain))?.operation;
}

function validate(pointer: string[], body, label: string) {
  const escaped = pointer.map((part) => encodeURIComponent(part.replaceAll('/', '~1')));
  const check = ajv.getSchema(`api#/${escaped.join('/')}`);
  if (!check) throw new Error(`${label}: no schema is documented`);
  if (!check(body)) throw new Error(`${label}: ${ajv.errorsText(check.errors)}\n${JSON.stringify(body)}`);
}

/** Throws unless the committed OpenAPI document lists this reply's status, error codes and shape. */
export function checkReply(method: string, path: string, reply: { status: number; headers; body }) {
  // These answer in their RFCs' shapes, which their own tests check.
  if (path.startsWith('/oauth/')) return;
  const { body, headers } = reply;
  const status = body?.statusCode ?? reply.status;
  const label = `${method} ${path} answered ${status}, which the OpenAPI document does not allow`;
  const mediaType = headers['content-type']?.split(';')[0];
  const operation = operationFor(method, path);
  if (status === 500) throw new Error(label);
  if (!operation) {
    if (status >= 400 && body && mediaType === 'application/json')
      validate(['components', 'schemas', 'Failure'], body, label);
    return;
  }

  const response = operation.responses[status];
  if (!response) throw new Error(`${label}\n${JSON.stringify(body)}`);
  if (body === undefined || status === 204) return;
  validate(
    [
      'paths',
      operation.path,
      operation.method.toLowerCase(),
      'responses',
      `${status}`,
      'content',
      mediaType,
      'schema',
    ],
    body,
    label,
  );
  // The first fault sets the status. Others may be of another status of the same operation.
  const listed = Object.values<any>(operation.responses).flatMap((other) => other['x-error-codes'] ?? []);
  body.errors?.forEach(({ code }, index) => {
    if (
      mediaType === 'application/json' &&
      !(index === 0 ? response['x-error-codes'] : listed).includes(code)
    ) {
      throw new Error(`${label} with the code ${code}`);
    }
  });
}
