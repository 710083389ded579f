import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { apiDocument } from '../api-document';
import { AppModule } from '../app.module';
import { Settings } from '../platform/config/settings';
import { createLog } from '../platform/logging/log';

export async function printOpenapi(): Promise<void> {
  // A preview reads the decorators and builds no provider, so it needs no database.
  const root = AppModule.forRoot({ settings: new Settings({}), log: createLog('silent'), databaseUrl: '' });
  const app = await NestFactory.create(root, new FastifyAdapter(), {
    preview: true,
    logger: false,
    abortOnError: false,
  });
  console.log(JSON.stringify(apiDocument(app), null, 2));
}
