import { applyDecorators } from '@nestjs/common';
import {
  ApiConsumes,
  ApiExtension,
  ApiExtraModels,
  ApiOperation,
  ApiQuery,
  ApiResponse,
  getSchemaPath,
} from '@nestjs/swagger';
import { credentialsNotAllowed } from '../access-faults';
import type { EndpointSpec } from '../route-rules';
import { envelopeSchema } from './envelope-schemas';

const BODY_TYPES = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'];
const SUCCESS: Readonly<Record<number, string>> = { 200: 'Done.', 201: 'Created.', 204: 'Done; no body.' };

/** The Swagger side of `@Endpoint`. Errors are finished in `error-responses.ts`, which also sees the inputs. */
export function describeOperation(spec: EndpointSpec, statuses: readonly number[]): MethodDecorator {
  const { id, summary, description, access, reply, file, streamsBody, unmetered } = spec;
  const errors = [...(spec.errors ?? []), ...(spec.refusesCredentials ? [credentialsNotAllowed] : [])];
  const model = Array.isArray(reply) ? reply[0] : reply;
  const schema = model
    ? envelopeSchema({ $ref: getSchemaPath(model) }, Array.isArray(reply), spec.unpaged)
    : undefined;
  const formats = Object.entries(spec.downloads ?? {});
  const files = Object.fromEntries(
    formats.map(([, type]) => [type, { schema: { type: 'string', format: 'binary' } }]),
  );
  const formatParameter = {
    name: '_format',
    required: false,
    enum: formats.map(([format]) => format),
    description: 'The whole list as a file.',
  };
  return applyDecorators(
    ...(formats.length > 0 ? [ApiQuery(formatParameter)] : []),
    ApiOperation({
      operationId: id,
      summary: `${summary.en} · ${summary.zh}`,
      description: [description, `**Access:** ${accessInWords(access)}`].filter(Boolean).join('\n\n'),
      security: access === 'public' ? [] : access === 'optional' ? [{ bearer: [] }, {}] : [{ bearer: [] }],
    }),
    ApiExtension('x-access', access),
    ApiExtension('x-route', { errors, unmetered }),
    ApiConsumes(
      ...(streamsBody ? ['application/octet-stream'] : file ? BODY_TYPES.toReversed() : BODY_TYPES),
    ),
    ApiExtraModels(...(model ? [model] : [])),
    ...statuses.map((status) =>
      ApiResponse({
        status,
        description: SUCCESS[status],
        ...(schema && { content: { 'application/json': { schema }, ...files } }),
      }),
    ),
  );
}

function accessInWords(access: EndpointSpec['access']): string {
  if (access === 'public') return 'anyone.';
  if (access === 'optional') return 'anyone; a token is checked if one is sent.';
  if (access.machines === 'only') return `an OAuth2 client's own token with the \`${access.scope}\` scope.`;
  const who = { member: 'any signed-in member', staff: 'staff and admins', admin: 'admins' }[access.role];
  if (access.recent) return `${who}, within 15 minutes of their own sign-in.`;
  return `${who}, with a session${access.scope ? ` or the \`${access.scope}\` scope` : ''}.`;
}
