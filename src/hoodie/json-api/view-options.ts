import type { FastifyRequest } from 'fastify';
import { badParameter } from '../../http/request/request-faults';
import { pathOf } from '../../http/request/url';
import { Failure } from '../../platform/errors/failure';
import { type ResourceType, targetOf } from './routes';

const RELATIONSHIPS: Readonly<Record<ResourceType, readonly string[]>> = {
  session: ['account', 'account.profile'],
  account: ['profile'],
  profile: [],
  request: [],
};

export interface ViewOptions {
  readonly include: readonly string[];
  /** The fields asked for of a type, or undefined for all. */
  fieldsOf(type: ResourceType): string[] | undefined;
}

export function isViewParameter(name: string): boolean {
  return name === 'include' || /^fields\[\w+\]$/.test(name);
}

/** JSON:API's `include` and `fields[type]`. */
export function viewOptionsOf(request: FastifyRequest): ViewOptions {
  // From the URL, because `request.query` is by now the route's, without these.
  const query = new URLSearchParams(request.url.slice(pathOf(request.url).length));
  const list = (name: string): string[] =>
    query
      .getAll(name)
      .flatMap((value) => value.split(','))
      .filter(Boolean);
  const { type } = targetOf(request);
  const include = list('include');
  const unknown = include.find((path) => !type || !RELATIONSHIPS[type].includes(path));
  if (unknown) {
    const message = { en: 'There is no relationship "{path}" to include.', zh: '没有可包含的关联“{path}”。' };
    throw new Failure(badParameter('include', message, { params: { path: unknown } }));
  }
  return {
    include,
    fieldsOf: (resource) => (query.has(`fields[${resource}]`) ? list(`fields[${resource}]`) : undefined),
  };
}
