import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { isRecord } from '../input/submission';
import { STANDARD_HEADERS } from '../reply/envelope';
import type { AccessRule } from '../route-rules';
import { ENVELOPE_SCHEMAS } from './envelope-schemas';
import { errorResponses, type OperationFacts } from './error-responses';
import { addExample, type RequestBody } from './examples';

const INTRODUCTION = `The account server of the UCL Chinese Students and Scholars Association.

**To start:** open \`POST /auth/login\`, press *Try it out* and sign in. The token is put under *Authorize* for you.

**开始使用：** 展开 \`POST /auth/login\`，点击 *Try it out* 并登录，令牌会自动填入 *Authorize*。

Every route also takes \`?locale=zh\`, \`?_format=xml\` and the headers \`Application-Id\`, \`X-HTTP-Method-Override\` and \`X-Force-Status-Code-200\`. POST and PATCH take \`Idempotency-Key\`.`;

interface DraftOperation {
  requestBody?: RequestBody;
  responses: object;
  'x-access': AccessRule;
  'x-route'?: Pick<OperationFacts, 'errors' | 'unmetered'>;
}

export function buildDocument(app: INestApplication, basePath = '/'): OpenAPIObject {
  const head = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('UCLCSSA API')
    .setDescription(INTRODUCTION)
    .setVersion(STANDARD_HEADERS['api-version'])
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer(basePath)
    .addBearerAuth({ type: 'http', scheme: 'bearer', description: 'The `data.token` of a sign-in.' })
    .build();
  const document = SwaggerModule.createDocument(app, head);
  document.components = {
    ...document.components,
    schemas: { ...document.components?.schemas, ...ENVELOPE_SCHEMAS },
  };

  // A class with no fields is a free-form one.
  for (const schema of Object.values(document.components.schemas ?? {})) {
    if ('properties' in schema && Object.keys(schema.properties ?? {}).length === 0)
      schema.additionalProperties = true;
  }
  for (const item of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(item as Record<string, DraftOperation>)) {
      const facts = {
        errors: [],
        ...operation['x-route'],
        method,
        access: operation['x-access'],
        hasBody: 'requestBody' in operation,
      };
      operation.responses = { ...operation.responses, ...errorResponses(facts) };
      delete operation['x-route'];
      if (operation.requestBody) addExample(method, operation.requestBody, document.components.schemas ?? {});
    }
  }
  return JSON.parse(JSON.stringify(document, upgradeNullable)) as OpenAPIObject;
}

/** The decorators say `nullable`, which OpenAPI 3.1 writes as a second type. */
function upgradeNullable(_key: string, value: unknown): unknown {
  if (!isRecord(value) || value.nullable !== true) return value;
  const { type, allOf, enum: choices } = value;
  const schema = { ...value, nullable: undefined };
  if (Array.isArray(value.oneOf)) return schema;
  if (Array.isArray(allOf))
    return {
      ...schema,
      type: undefined,
      allOf: undefined,
      oneOf: [...(allOf as object[]), { type: 'null' }],
    };
  return {
    ...schema,
    type: [type, 'null'],
    enum: Array.isArray(choices) ? [...(choices as string[]), null] : undefined,
  };
}
