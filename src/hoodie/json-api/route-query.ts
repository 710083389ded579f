import type { FastifyRequest } from 'fastify';
import { parameterField } from '../../http/input/read-query';
import type { RawQuery } from '../../http/request/url';
import { isAddress } from './read-document';
import { targetOf } from './routes';
import { isViewParameter } from './view-options';

type Parameter = [name: string, value: RawQuery[string]];

/** The query that the route takes: without `include` and `fields[type]`, which only shape the reply. */
export function routeQueryOf(request: FastifyRequest): RawQuery {
  const parameters = Object.entries(request.query as RawQuery).filter(([name]) => !isViewParameter(name));
  return Object.fromEntries(
    targetOf(request).type === 'account' ? parameters.map(withAddresses) : parameters,
  );
}

/** An account with no username shows its address as one, so it is found and sorted by that. */
function withAddresses([name, value]: Parameter): Parameter {
  if (typeof value !== 'string') return [name, value];
  if (name === 'sort') return [name, value.replace(/(?<=^|,)(-?)username(?=,|$)/, '$&,$1email')];
  return [parameterField(name) === 'username' && isAddress(value) ? 'email' : name, value];
}
