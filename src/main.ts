#!/usr/bin/env node

import { getDefaultAutoSelectFamilyAttemptTimeout, setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net';
import { Command } from 'commander';
import { OperatorError } from './platform/errors/operator-error';
import { RELEASE } from './platform/release';

// Node drops each of a host's addresses but the last after 250 ms. A handshake with China takes longer than that.
setDefaultAutoSelectFamilyAttemptTimeout(Math.max(getDefaultAutoSelectFamilyAttemptTimeout(), 2000));

const { version, description } = RELEASE;
const program = new Command('uclcssa-api').description(description).version(version).showHelpAfterError();

// Each command is loaded when it is run, so that --help and a bad setting answer at once.
program
  .command('serve')
  .description('run the server, with settings from the environment or .env')
  .action(async () => (await import('./cli/serve.js')).serve());

program
  .command('sandbox')
  .description('run a server for client developers, with sample members and a stand-in for WeChat')
  .option('--localhost', 'use the name localhost in place of 127.0.0.1, which passkeys need')
  .action(async (options: object) => (await import('./cli/sandbox.js')).sandbox(options));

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
  .option('--send-mail', 'mail each new account a link that claims it')
  .option('--columns <json>', 'which column is which, such as {"email": "Buyer email"}')
  .option('--tier <name>', 'for every row that names none')
  .option('--keep-longer', 'leave a membership alone if it lasts longer than its row says')
  .option('--locale <tag>', "of new accounts and their mail; by default, the list's own")
  .option('--rejected <file>', 'write the rejected rows there as CSV, with their reasons')
  .option('--date-order <order>', 'dmy or mdy, if the dates do not settle it')
  .option('--encoding <name>', 'such as gb18030, if it cannot be told')
  .option('--sheet <name>', 'if several sheets hold a list')
  .action(async (file: string, options: object) =>
    (await import('./cli/import.js')).importList(file, options),
  );

program
  .command('backup')
  .description('write one archive of the database and stored files; the server may be running')
  .argument('[destination]', 'a new file, a folder, or - for standard output', '.')
  .action(async (destination: string) => (await import('./cli/backup.js')).backup(destination));

program
  .command('restore')
  .description('check a backup and load it; the server must be stopped')
  .argument('<file>', 'an archive made by backup')
  .option('--check', 'only check the archive and the secret')
  .option('--identity <file>', 'the private age key, for an encrypted backup')
  .option('--overwrite', 'replace the data that is there')
  .option('--secret-lost', 'go on without the old APP_SECRET, dropping all that it protected')
  .action(async (file: string, options: object) => (await import('./cli/restore.js')).restore(file, options));

program
  .command('doctor')
  .description('check the database, storage, mail, WeChat, PUBLIC_URL and the proxy, and say how to fix each')
  .option('--mail-to <address>', 'also send a test mail')
  .action(async (options: object) => (await import('./cli/doctor.js')).doctor(options));

program
  .command('rotate-keys')
  .description('sign ID tokens with a new key; the server may be running')
  .option('--revoke-old', 'withdraw the old keys at once, after a leak')
  .action(async (options: object) => (await import('./cli/rotate-keys.js')).rotateKeys(options));

program
  .command('rotate-secret')
  .description('change APP_SECRET, keeping all that lasts; the server must be stopped')
  .option('--secret-stdin', 'read the new secret from standard input, in place of generating one')
  .action(async (options: object) => (await import('./cli/rotate-secret.js')).rotateSecret(options));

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
