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
  .command('admin')
  .description(
    'create an admin, or make an account an active admin with a new password; the server may be running',
  )
  .argument('<login>', 'an e-mail address or a username')
  .option('--password-stdin', 'read the password from standard input, in place of generating one')
  .action(async (login: string, options: object) => (await import('./cli/admin.js')).admin(login, options));

program
  .command('import')
  .description('import a member list; the server may be running')
  .argument('<file>', 'CSV, TSV or XLSX')
  .option('--dry-run', 'report what would happen, and change nothing')
  .option('--send-mail', 'mail each new account how to claim it')
  .option('--date-order <order>', 'dmy or mdy, if the dates do not settle it')
  .option('--encoding <name>', 'such as gb18030, if it cannot be told')
  .option('--sheet <name>', 'if several sheets hold a list')
  .action(async (file: string, options: object) =>
    (await import('./cli/import.js')).importList(file, options),
  );

program
  .command('rotate-keys')
  .description('sign ID tokens with a new key; the server may be running')
  .option('--revoke-old', 'withdraw the old keys at once, after a leak')
  .action(async (options: object) => (await import('./cli/rotate-keys.js')).rotateKeys(options));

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
