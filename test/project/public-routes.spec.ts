import { RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants';
import { MetadataScanner, ModulesContainer } from '@nestjs/core';
import { rulesOf } from '../../src/http/endpoint';
import { operations } from '../support/documented-replies';
import { useServer } from '../support/test-server';

/** Opening a route to anonymous callers takes a line here, so it cannot happen by accident. */
const OPEN_TO_ANYONE = [
  'ALL /.well-known/oauth-authorization-server',
  'ALL /.well-known/openid-configuration',
  'ALL /oauth/authorize',
  'ALL /oauth/authorize/:uid',
  'ALL /oauth/device',
  'ALL /oauth/device-authorization',
  'ALL /oauth/device/:uid',
  'ALL /oauth/introspect',
  'ALL /oauth/jwks',
  'ALL /oauth/logout',
  'ALL /oauth/logout/confirm',
  'ALL /oauth/logout/success',
  'ALL /oauth/revoke',
  'ALL /oauth/token',
  'ALL /oauth/userinfo',
  'GET /',
  'GET /auth/callback/:provider',
  'GET /auth/link',
  'GET /avatars/:id/:file',
  'GET /confirm/:id',
  'GET /health',
  'GET /health/connection',
  'GET /health/ready',
  'GET /metrics',
  'GET /organisation',
  'GET /organisation/logo',
  'GET /shown/:id',
  'GET /sign-in/:uid',
  'GET /sign-in/:uid/continue',
  'GET /sign-in/:uid/forgot',
  'GET /sign-in/:uid/mail-code',
  'GET /sign-in/:uid/passkey',
  'GET /sign-in/:uid/register',
  'GET /sign-in/:uid/scan',
  'GET /tiers',
  'GET /tiers/:code',
  'GET /wechat/avatars/:id/512.jpg',
  'GET /wechat/push',
  'POST /auth/console',
  'POST /auth/link',
  'POST /auth/login',
  'POST /auth/mail-codes',
  'POST /auth/mail-codes/:id/sign-in',
  'POST /auth/register',
  'POST /auth/wechat',
  'POST /confirm/:id',
  'POST /requests',
  'POST /requests/:id/complete',
  'POST /sign-in/:uid/address',
  'POST /sign-in/:uid/address-code',
  'POST /sign-in/:uid/cancel',
  'POST /sign-in/:uid/consent',
  'POST /sign-in/:uid/forgot',
  'POST /sign-in/:uid/keep-account',
  'POST /sign-in/:uid/mail-code',
  'POST /sign-in/:uid/mail-code/sign-in',
  'POST /sign-in/:uid/passkey',
  'POST /sign-in/:uid/password',
  'POST /sign-in/:uid/providers/:name',
  'POST /sign-in/:uid/register',
  'POST /sign-in/:uid/scan',
  'POST /sign-in/:uid/second-factor',
  'POST /wechat/push',
  'PUT /session',
  'PUT /session/account',
  'PUT /uploads/:id',
];

const server = useServer();

function routesOf(controller) {
  const pathsOf = (target) => [Reflect.getMetadata(PATH_METADATA, target)].flat();
  return new MetadataScanner()
    .getAllMethodNames(controller.prototype)
    .map((name) => controller.prototype[name])
    .filter((handler) => Reflect.hasMetadata(METHOD_METADATA, handler))
    .flatMap((handler) => {
      const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler)]!;
      return pathsOf(controller)
        .flatMap((base) => pathsOf(handler).map((rest) => `${base}/${rest}`))
        .map((joined) => `/${joined.split('/').filter(Boolean).join('/')}`)
        .map((path) => ({ method, path, name: `${method} ${path}`, rules: rulesOf(handler) }));
    });
}

function routes() {
  return [...server.server.app.get(ModulesContainer).values()]
    .flatMap((module) => [...module.controllers.values()])
    .flatMap(({ metatype }) => routesOf(metatype));
}

const namesOf = (found) => found.map(({ name }) => name).sort();

it('every route declares an access rule', () => {
  expect(namesOf(routes().filter(({ rules }) => !rules?.access))).toEqual([]);
});

it('every route for API clients is documented', () => {
  const documented = operations.map(({ method, path }) => `${method} ${path.replace(/\{(\w+)\}/g, ':$1')}`);
  expect(namesOf(routes().filter(({ rules }) => !rules?.bare))).toEqual(documented.sort());
});

it('only the listed routes are open to anyone', () => {
  const open = routes().filter(({ rules }) => typeof rules?.access === 'string');
  expect(namesOf(open)).toEqual(OPEN_TO_ANYONE.toSorted());
});

it.each([
  ['no token', undefined, 'unauthenticated'],
  ['a bad token', 'Bearer not-a-token', 'invalid-token'],
])('the others answer 401 to %s', async (_, authorization, code) => {
  const closed = routes().filter(({ name }) => !OPEN_TO_ANYONE.includes(name));
  expect(namesOf(closed)).toContain('GET /users/me');
  for (const { name, method, path } of closed) {
    const reply = await server.client({ authorization }).send(method, path.replace(/:\w+/g, 'a6vhAo3FG'));
    expect([name, reply.status, reply.error?.code]).toEqual([name, 401, code]);
  }
});
