#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { OperatorError } from './platform/errors/operator-error';

const { version, description } = JSON.parse(
  readFileSync(join(__dirname, '../../package.json'), 'utf8'),
) as Record<'version' | 'description', string>;
const program = new Command('uclcssa-api').description(description).version(version).showHelpAfterError();

// Each command is loaded when it is run, so that --help and a bad setting answer at once.
program
  .command('serve')
  .description('run the server, with settings from the environment or .env')
  .action(async () => (await import('./cli/serve.js')).serve());

program
  .command('sandbox')
  .description('run a server for client developers, with sample members and a stand-in for WeChat')
  .action(async () => (await import('./cli/sandbox.js')).sandbox());

program
  .command('openapi')
  .description('print the OpenAPI document')
  .action(async () => (await import('./cli/openapi.js')).printOpenapi());

program.parseAsync().catch((error: unknown) => {
  console.error(
    error instanceof OperatorError ? error.message : error instanceof Error ? error.stack : error,
  );
  process.exit(1);
});
