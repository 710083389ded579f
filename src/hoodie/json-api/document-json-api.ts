import type { OpenAPIObject } from '@nestjs/swagger';
import { ref } from '../../http/openapi/envelope-schemas';
import { JSON_API } from './media-type';
import { resourceTypeAt } from './routes';

interface Operation {
  requestBody?: { content: object };
  responses: Record<string, { description: string; content?: object }>;
}

const anyObject = { type: 'object', additionalProperties: true };

const SCHEMAS = {
  JsonApiSubmission: {
    type: 'object',
    description: 'The same fields as the attributes of a JSON:API 1.0 resource, for Hoodie clients.',
    required: ['data'],
    properties: {
      data: {
        type: 'object',
        required: ['type'],
        properties: { type: { type: 'string' }, id: { type: 'string' }, attributes: anyObject },
      },
    },
  },
  JsonApiDocument: {
    type: 'object',
    description: 'The same reply as a JSON:API 1.0 document, for Hoodie clients.',
    required: ['links', 'data'],
    properties: {
      links: anyObject,
      data: { oneOf: [anyObject, { type: 'array', items: anyObject }] },
      included: { type: 'array', items: anyObject },
    },
  },
  JsonApiErrors: {
    type: 'object',
    required: ['errors'],
    properties: {
      errors: {
        type: 'array',
        minItems: 1,
        items: { ...anyObject, required: ['status', 'title', 'detail'] },
      },
    },
  },
};

/** Adds the JSON:API form of each body and reply to the routes that have one. */
export function documentJsonApi(document: OpenAPIObject): OpenAPIObject {
  Object.assign(document.components?.schemas ?? {}, SCHEMAS);
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, { requestBody, responses }] of Object.entries(item as Record<string, Operation>)) {
      if (!resourceTypeAt(method.toUpperCase(), path.replace(/\{(\w+)\}/g, ':$1'))) continue;
      if (requestBody)
        requestBody.content = { ...requestBody.content, [JSON_API]: { schema: ref('JsonApiSubmission') } };
      if (method === 'patch') responses[204] = { description: 'Done. In JSON:API, PATCH has no body.' };
      for (const [status, response] of Object.entries(responses)) {
        if (!response.content || (method === 'patch' && status === '200')) continue;
        response.content = {
          ...response.content,
          [JSON_API]: { schema: ref(Number(status) < 400 ? 'JsonApiDocument' : 'JsonApiErrors') },
        };
      }
    }
  }
  return document;
}
