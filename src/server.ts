import type { DynamicModule, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { serveConsole } from './admin/serve-console';
import { apiDocument } from './api-document';
import { AppModule } from './app.module';
import { FirstAdminService, type GeneratedLogin } from './auth/first-admin.service';
import { drain } from './http/drain';
import { createAdapter, installEdge } from './http/edge';
import { serveSwaggerUi } from './http/openapi/swagger-ui';
import { SWAGGER_CLIENT } from './oauth/clients/built-in-clients';
import type { Settings } from './platform/config/settings';
import { openDatabase } from './platform/database/open-database';
import { errorMessage, OperatorError } from './platform/errors/operator-error';
import { Jobs } from './platform/jobs/jobs';
import { type Log, nestLogger, openLog } from './platform/logging/log';
import { Courier } from './platform/outbound/courier';
import { SECOND } from './platform/time';

/** Short of the 10 seconds after which Docker kills. */
const STOP_GRACE = 8 * SECOND;

export interface Server {
  readonly app: NestFastifyApplication;
  /** Set only at the start that made the first admin with a generated password. */
  readonly generatedAdmin: GeneratedLogin | null;
  /** Finishes the requests and jobs in flight, then stops the database if it is ours. */
  close(): Promise<void>;
}

export interface ServerOptions {
  readonly log?: Log;
  readonly extraModules?: (Type | DynamicModule)[];
}

/** The one way to start the application: `serve`, `sandbox` and the tests all come through here. */
export async function startServer(settings: Settings, options: ServerOptions = {}): Promise<Server> {
  const { log = await openLog(settings.logLevel), extraModules = [] } = options;
  const database = await openDatabase(settings, log, 'refuse');
  let app: NestFastifyApplication | undefined;
  const close = async (): Promise<void> => {
    if (app)
      await Promise.all([drain(app.getHttpServer(), STOP_GRACE), app.get(Jobs).stopWorking(STOP_GRACE)]);
    await app?.close();
    await database.close();
  };
  try {
    const root = AppModule.forRoot({ settings, log, databaseUrl: database.url }, extraModules);
    app = await NestFactory.create<NestFastifyApplication>(root, createAdapter(settings), {
      logger: nestLogger(log),
      abortOnError: false,
      bodyParser: false,
    });
    installEdge(app, settings, log);
    serveSwaggerUi(
      app,
      apiDocument.bind(null, app, new URL(settings.publicUrl).pathname),
      SWAGGER_CLIENT,
      settings.publicUrl,
    );
    await serveConsole(app, settings);
    await app.init();
    await app.listen(settings.port, settings.host).catch((error: unknown) => {
      throw new OperatorError(`Cannot listen on HOST and PORT: ${errorMessage(error)}`);
    });
    await app.get(Jobs).startWorking();
    void app.get(Courier).startWorking();
    // Last, so that a start that fails cannot use up the one chance to show the password.
    return { app, generatedAdmin: await app.get(FirstAdminService).ensure(), close };
  } catch (error) {
    await close();
    throw error;
  }
}
