import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { FULL_NAME } from '../../platform/brand/brand';
import { isRecord } from '../input/submission';
import { STANDARD_HEADERS } from '../reply/envelope';
import type { AccessRule } from '../route-rules';
import { ENVELOPE_SCHEMAS } from './envelope-schemas';
import { errorResponses, type OperationFacts } from './error-responses';
import { addExample, type RequestBody } from './examples';

const INTRODUCTION = `${FULL_NAME.en}: the account server.

Most of this is easier in [the console · 控制台]({console}).

**To start:** open \`POST /auth/login\`, press *Try it out* and sign in. The token is put under *Authorize* for you.

**开始使用：** 展开 \`POST /auth/login\`，点击 *Try it out* 并登录，令牌会自动填入 *Authorize*。

Every route also takes \`?locale=zh\`, \`?_format=xml\` and the headers \`Application-Id\`, \`X-HTTP-Method-Override\` and \`X-Force-Status-Code-200\`. POST and PATCH take \`Idempotency-Key\`.`;

/** In the order that staff need them. */
const TAGS = {
  auth: 'Signing in · 登录',
  admin: 'Accounts, lists and the audit trail · 账号、名单与审计',
  requests: 'Requests to join, and mailed links · 入会申请与邮件链接',
  memberships: 'Tiers and memberships · 会员类型与会员资格',
  doors: 'Admission to events · 活动签到',
  groups: 'Committee departments · 分组',
  users: 'My account and the directory · 我的账号与通讯录',
  campus: 'Cards and timetables · 会员卡与课表',
  avatars: 'Avatars and uploads · 头像与上传',
  oauth: 'Partner sites · 第三方应用',
  webhooks: 'Telling partners what changes · 变更推送',
  hoodie: 'For Hoodie clients · Hoodie 客户端',
  health: 'The server itself · 服务器状态',
};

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
    .setDescription(INTRODUCTION.replace('{console}', `${basePath.replace(/\/$/, '')}/console/`))
    .setVersion(STANDARD_HEADERS['api-version'])
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer(basePath)
    .addBearerAuth({ type: 'http', scheme: 'bearer', description: 'The `data.token` of a sign-in.' })
    .build();
  head.tags = Object.entries(TAGS).map(([name, description]) => ({ name, description }));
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
