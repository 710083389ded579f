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
 * fields that have an example, and for an edit, where any value would overwrite a real one, only those required.
 */
export function addExample(method: string, { content }: RequestBody, schemas: Record<string, object>): void {
  const json = content['application/json'];
  const schema = schemas[json?.schema.$ref?.split('/').pop() ?? ''] as BodySchema | undefined;
  if (!json || !schema) return;
  const shown = Object.entries(schema.properties ?? {}).filter(
    ([name, { example }]) => example !== undefined && (method !== 'patch' || schema.required?.includes(name)),
  );
  schema.example = json.example = Object.fromEntries(shown.map(([name, { example }]) => [name, example]));
}
