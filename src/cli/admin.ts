import { text } from 'node:stream/consumers';
import { AdminRecoveryService } from '../admin/admin-recovery.service';
import { Settings } from '../platform/config/settings';
import { OperatorError } from '../platform/errors/operator-error';
import { oneLine } from './one-line';
import { withApplication } from './with-application';

export async function admin(login: string, { passwordStdin }: { passwordStdin?: boolean }): Promise<void> {
  // Never an argument, which other users and the shell's history would see.
  const chosen = passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : undefined;
  // No sign-in form could type the line break.
  if (chosen?.includes('\n')) throw new OperatorError('password: Give it on one line.');
  await withApplication(async (app) => {
    const { isNew, password, removed, email } = await app.get(AdminRecoveryService).recover(login, chosen);
    console.log(
      isNew ? 'A new admin has been created.' : 'The account is now an active admin, with a new password.',
    );
    // Run from the wrong folder, the command succeeds on a new, empty database.
    const { databaseUrl, dataDir } = app.get(Settings);
    console.log(`  database: ${databaseUrl ? 'DATABASE_URL' : dataDir}`);
    console.log(`  login:    ${login}`);
    if (!passwordStdin) console.log(`  password: ${password}`);
    for (const wayIn of removed) console.log(`  removed:  ${oneLine(wayIn)}`);
    if (email && !login.includes('@'))
      console.log(`  address:  ${email} (it can reset the password: change it if it is not yours)`);
  });
}
