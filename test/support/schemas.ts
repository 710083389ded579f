import document from '../../openapi.json';

/** The schema that a reference, or a nullable reference, stands for. */
export function resolveSchema(schema) {
  const inner = schema.allOf?.[0] ?? schema.oneOf?.[0];
  if (inner) return resolveSchema(inner);
  return schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema;
}

export function bodySchemaOf(operation) {
  const schema = operation.requestBody?.content['application/json']?.schema;
  return schema && resolveSchema(schema);
}

export function parametersOf(operation, place: 'path' | 'query'): any[] {
  return (operation.parameters ?? []).filter((parameter) => parameter.in === place);
}

/** What the document's examples add up to. Undefined if it gives none. */
export function exampleOf(reference) {
  const schema = resolveSchema(reference);
  const given = reference.example ?? schema.example;
  if (given !== undefined || !schema.properties) return given;
  const fields = Object.entries(schema.properties).map(([name, field]) => [name, exampleOf(field)]);
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}
