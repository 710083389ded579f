import type { INestApplication } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { documentJsonApi } from './hoodie/json-api/document-json-api';
import { buildDocument } from './http/openapi/document';
import { documentOauth } from './oauth/document-oauth';

/** The OpenAPI document: what the decorators say, and what features add to it. */
export function apiDocument(app: INestApplication, basePath = '/'): OpenAPIObject {
  return documentOauth(documentJsonApi(buildDocument(app, basePath)), basePath);
}
