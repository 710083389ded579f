import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { escapeExpression } from 'handlebars';
import { viewOrganisation } from '../http/pages/home.controller';
import { pathOf } from '../http/request/url';
import { Brand } from '../platform/brand/brand';
import type { Settings } from '../platform/config/settings';

/** The tests run this file from src/, and everything else from dist/src/. */
const BUILT = join(__dirname, __filename.endsWith('.ts') ? '../../dist/console' : '../../console');

const NOT_BUILT =
  'The console is not built. Run `npm run build`.\n控制台尚未构建，请运行 `npm run build`。\n';

/** The nonce is for the style elements that the component library writes as it runs. */
function securityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export async function serveConsole(app: NestFastifyApplication, { publicUrl }: Settings): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance();
  const organisation = escapeExpression(JSON.stringify(viewOrganisation(app.get(Brand))));
  await fastify.register(fastifyStatic, {
    root: join(BUILT, 'assets'),
    prefix: '/console/assets/',
    decorateReply: false,
    index: false,
    suppressWarning: true,
    preCompressed: true,
    // Each file's name holds a hash of its content.
    immutable: true,
    maxAge: '365d',
  });
  fastify.get('/console', async (request, reply) => {
    // The page names its assets relative to itself, so the slash matters.
    if (!pathOf(request.url).endsWith('/')) return reply.redirect(`${publicUrl}/console/`);
    const page = await readFile(join(BUILT, 'index.html'), 'utf8').catch(() => null);
    if (page === null) return reply.code(404).type('text/plain; charset=utf-8').send(NOT_BUILT);
    const nonce = randomBytes(16).toString('base64');
    return reply
      .type('text/html; charset=utf-8')
      .header('cache-control', 'no-store')
      .header('referrer-policy', 'no-referrer')
      .header('content-security-policy', securityPolicy(nonce))
      .send(
        page
          .replace('{{nonce}}', nonce)
          .replace('{{organisation}}', () => organisation)
          .replace('{{publicUrl}}', () => escapeExpression(publicUrl)),
      );
  });
}
