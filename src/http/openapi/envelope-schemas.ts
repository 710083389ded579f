import type { OpenAPIObject } from '@nestjs/swagger';
import { HEADINGS } from '../reply/statuses';

export type Schema = NonNullable<NonNullable<OpenAPIObject['components']>['schemas']>[string];

const text: Schema = { type: 'string' };
const textOrNull: Schema = { type: 'string', nullable: true };
const integer: Schema = { type: 'integer' };
const flag: Schema = { type: 'boolean' };

export function ref(name: string): Schema {
  return { $ref: `#/components/schemas/${name}` };
}

function object(required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

const BESIDE_ANY_REPLY = { sandbox: ref('Sandbox'), statusCode: ref('ForcedStatusCode') };

export function envelopeSchema(data: Schema, isList: boolean, ownMeta?: Record<string, Schema>): Schema {
  const meta = ownMeta ? object({ ...META, ...ownMeta }) : ref(isList ? 'ListMeta' : 'Meta');
  return object(
    { data: isList ? { type: 'array', items: data } : data, meta },
    { urgent: ref('Urgent'), ...BESIDE_ANY_REPLY },
  );
}

const META: Record<string, Schema> = {
  url: text,
  type: { type: 'string', enum: ['object', 'list'] },
  code: { type: 'integer', example: 200 },
  requestId: text,
  idempotencyKey: textOrNull,
};

export const ENVELOPE_SCHEMAS: Readonly<Record<string, Schema>> = {
  Meta: object(META),
  ListMeta: object({ ...META, pagination: { oneOf: [ref('PagePosition'), ref('FeedPosition')] } }),
  PagePosition: object({
    page: integer,
    perPage: integer,
    offset: integer,
    limit: integer,
    total: integer,
    hasMore: flag,
  }),
  FeedPosition: object({ before: textOrNull, after: textOrNull, limit: integer, hasMore: flag }),
  Urgent: object({ notifications: { type: 'array', items: object({ code: text, message: text }) } }),
  Sandbox: { ...object({ live: { type: 'boolean', enum: [false] } }), description: 'Only from the sandbox.' },
  ForcedStatusCode: { type: 'integer', description: 'Only with `X-Force-Status-Code-200: 1`.' },
  Fault: object({
    code: { type: 'string', description: 'What clients branch on.' },
    message: { type: 'string', description: 'For people, in English or Chinese.' },
    resource: textOrNull,
    field: textOrNull,
    in: { type: 'string', enum: ['body', 'query', 'header', 'path'], nullable: true },
    rule: textOrNull,
    params: { type: 'object', additionalProperties: true, nullable: true },
    number: { type: 'integer', nullable: true },
  }),
  Failure: object(
    {
      message: text,
      type: { type: 'string', enum: [...new Set(Object.values(HEADINGS).map(({ type }) => type))] },
      errors: { type: 'array', minItems: 1, items: ref('Fault') },
      meta: ref('Meta'),
    },
    BESIDE_ANY_REPLY,
  ),
};
