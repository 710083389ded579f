import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../app.module';
import { loadEnvironment } from '../platform/config/env-file';
import { Settings } from '../platform/config/settings';
import { openDatabase } from '../platform/database/open-database';
import { Failure } from '../platform/errors/failure';
import { OperatorError } from '../platform/errors/operator-error';
import { createLog } from '../platform/logging/log';
import { translate } from '../platform/translations/text';

/** Runs a shell command on the application's services, whether or not a server is running. */
export async function withApplication(
  command: (app: INestApplicationContext) => Promise<void>,
): Promise<void> {
  const settings = new Settings(loadEnvironment());
  const log = createLog('error', process.stderr);
  const database = await openDatabase(settings, log, 'join');
  let app: INestApplicationContext | undefined;
  try {
    const root = AppModule.forRoot({ settings, log, databaseUrl: database.url });
    app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
    await command(app);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const lines = error.faults.map(
      ({ field, message, params }) => `${field ? `${field}: ` : ''}${translate(message, 'en', params)}`,
    );
    throw new OperatorError(lines.join('\n'));
  } finally {
    await app?.close();
    await database.close();
  }
}
