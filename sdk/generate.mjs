// Prints sdk/src/generated.ts, the routes and types that follow from openapi.json.
import { readFileSync } from 'node:fs';
import openapiTS, { astToString, stringToAST } from 'openapi-typescript';

const document = JSON.parse(readFileSync(new URL('../openapi.json', import.meta.url), 'utf8'));

/** Second spellings of other routes, and routes that are not JSON calls of an app. */
const LEFT_OUT = /^hoodie|^loginToConsole$|^sendUpload$/;
const OTHER_FORMATS = /^_format$|^include$|^fields\[/;

const capitalised = (name) => name[0].toUpperCase() + name.slice(1);
const nameOf = (schema) => schema?.$ref?.split('/').at(-1);
const jsonOf = (message) => message?.content?.['application/json']?.schema;

const operations = Object.entries(document.paths)
  .flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => describe(method.toUpperCase(), path, operation)),
  )
  .filter(({ id }) => !LEFT_OUT.test(id));

function describe(method, path, { operationId, summary, parameters = [], requestBody, responses, security }) {
  const body = nameOf(jsonOf(requestBody));
  const reply = jsonOf(Object.entries(responses).find(([status]) => status < 300)[1]);
  const fields = Object.entries(document.components.schemas[body]?.properties ?? {});
  const isOptional = security?.some((way) => Object.keys(way).length === 0);
  return {
    ...{ id: operationId, summary, method, path, body, reply },
    access: isOptional ? 'optional' : security?.length ? 'required' : 'none',
    pathNames: parameters.filter((parameter) => parameter.in === 'path').map(({ name }) => name),
    query: parameters.filter((parameter) => parameter.in === 'query' && !OTHER_FORMATS.test(parameter.name)),
    isPaged: nameOf(reply?.properties.meta) === 'ListMeta',
    takesFile: fields.some(([, { format }]) => format === 'binary'),
    codes: Object.values(responses).flatMap((response) => response['x-error-codes'] ?? []),
  };
}

function routeOf({ id, method, path, access, body, query, isPaged, takesFile }) {
  const input = takesFile ? 'file' : body ? 'body' : isPaged ? 'page' : query.length > 0 ? 'query' : 'none';
  return `  ${id}: ['${method}', '${path}', '${access}', '${input}'],`;
}

function methodOf({ id, summary, pathNames, body, query, reply, isPaged }) {
  const inputs = [
    ...pathNames.map((name) => `${name}: string`),
    ...(body ? [`body: ${body}`] : query.length > 0 ? [`query?: ${capitalised(id)}Query`] : []),
    'options?: CallOptions',
  ];
  const result = `${isPaged ? 'Paged' : 'Promise'}<${reply ? `${capitalised(id)}Reply` : 'void'}>`;
  return `  /** ${summary} */\n  ${id}(${inputs.join(', ')}): ${result};`;
}

function ownSchemasOf({ id, query, reply }) {
  const properties = query.map(({ name, schema, description }) => [name, { ...schema, description }]);
  return [
    [
      `${capitalised(id)}Query`,
      query.length > 0 && { type: 'object', properties: Object.fromEntries(properties) },
    ],
    [`${capitalised(id)}Reply`, reply],
  ].filter(([, schema]) => schema);
}

const schemas = [
  ...Object.entries(document.components.schemas).filter(
    ([name]) => !/^(?:Hoodie|JsonApi|Console)/.test(name),
  ),
  ...operations.flatMap(ownSchemasOf),
];
const types = await openapiTS(
  { openapi: document.openapi, info: document.info, components: { schemas: Object.fromEntries(schemas) } },
  {
    ...{
      rootTypes: true,
      rootTypesNoSchemaPrefix: true,
      defaultNonNullable: false,
      emptyObjectsUnknown: true,
    },
    transform: ({ format }) => (format === 'binary' ? stringToAST('type T = FileSource')[0].type : undefined),
  },
);
const codes = new Set([...operations.flatMap((operation) => operation.codes), 'internal-error'].sort());

console.log(`// Generated from openapi.json by "npm run openapi". Do not edit.
import type { CallOptions, Route } from './call';
import type { Paged } from './paging';
import type { FileSource } from './platform';

export const ROUTES: Record<keyof Api, Route> = {
${operations.map(routeOf).join('\n')}
};

export interface Api {
${operations.map(methodOf).join('\n')}
}

export type ServerErrorCode =
${[...codes].map((code) => `  | '${code}'`).join('\n')};

${astToString(types).replace(/^export type (?:paths|webhooks|\$defs|operations) .*\n/gm, '')}`);
