import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  HttpCode,
  SetMetadata,
} from '@nestjs/common';
import { ApiExcludeEndpoint } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { describeOperation } from './openapi/operation';
import type { EndpointSpec, RouteRules } from './route-rules';

const RULES = 'route-rules';

/** All that an API route declares, once: the guards enforce it and Swagger shows it. */
export function Endpoint(spec: EndpointSpec): MethodDecorator {
  const statuses = spec.statuses ?? [spec.reply ? 200 : 204];
  return applyDecorators(
    SetMetadata(RULES, spec),
    HttpCode(statuses[0] ?? 200),
    describeOperation(spec, statuses),
  );
}

/** A route for browsers and file transfers rather than for API clients. */
export function BareEndpoint(rules: RouteRules): MethodDecorator {
  return applyDecorators(SetMetadata(RULES, { ...rules, bare: true }), ApiExcludeEndpoint());
}

export function rulesOf(handler: object): RouteRules | undefined {
  return Reflect.getOwnMetadata(RULES, handler) as RouteRules | undefined;
}

export function requestOf(context: ExecutionContext): FastifyRequest {
  return context.getArgByIndex<FastifyRequest>(0);
}

export function replyOf(context: ExecutionContext): FastifyReply {
  return context.getArgByIndex<FastifyReply>(1);
}

/** The signed-in caller; null on an `optional` route called anonymously. */
export const CurrentCaller = createParamDecorator(
  (_: unknown, context) => requestOf(context).exchange.caller,
);

/** The OAuth2 client that calls in its own name, or null. */
export const CurrentMachine = createParamDecorator(
  (_: unknown, context) => requestOf(context).exchange.machine,
);

/** The header, without Swagger listing it as a parameter. */
export const Authorization = createParamDecorator(
  (_: unknown, context) => requestOf(context).headers.authorization,
);

/** Which of the route's `downloads` was asked for, or null. */
export const AskedDownload = createParamDecorator(
  (_: unknown, context) => requestOf(context).exchange.representation.download,
);

export const CurrentVisitor = createParamDecorator(
  (_: unknown, context) => requestOf(context).exchange.visitor,
);
