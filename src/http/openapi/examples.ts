interface BodySchema {
  readonly required?: string[];
  readonly properties?: Record<string, { example?: unknown }>;
  example?: object;
}

export interface RequestBody {
  readonly content: Record<string, { schema: { $ref?: string }; example?: object }>;
}

/**
 * Left alone, Swagger UI fills every field, with "string" if it must, and Execute sends it. This offers only the
 * fields that have an example, and for an edit, where any value would overwrite a real one, only those required, left empty.
 * An optional field's empty example only keeps its box in a form empty.
 */
export function addExample(method: string, { content }: RequestBody, schemas: Record<string, object>): void {
  const json = content['application/json'];
  const schema = schemas[json?.schema.$ref?.split('/').pop() ?? ''] as BodySchema | undefined;
  if (!json || !schema) return;
  const shown = Object.entries(schema.properties ?? {}).filter(
    ([name, { example }]) =>
      example !== undefined && (schema.required?.includes(name) || (method !== 'patch' && example !== '')),
  );
  const isBlanked = (example: unknown): boolean => method === 'patch' && typeof example === 'string';
  json.example = Object.fromEntries(
    shown.map(([name, { example }]) => [name, isBlanked(example) ? '' : example]),
  );
  // An edit may share its schema with a creation.
  if (method !== 'patch' || !schema.example) schema.example = json.example;
}
