import { text } from 'node:stream/consumers';
import { AdminRecoveryService } from '../admin/admin-recovery.service';
import { withApplication } from './with-application';

export async function admin(login: string, { passwordStdin }: { passwordStdin?: boolean }): Promise<void> {
  // Never an argument, which other users and the shell's history would see.
  const chosen = passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : undefined;
  await withApplication(async (app) => {
    const { isNew, password } = await app.get(AdminRecoveryService).recover(login, chosen);
    console.log(
      isNew ? 'A new admin has been created.' : 'The account is now an active admin, with a new password.',
    );
    console.log(`  login:    ${login}`);
    if (!passwordStdin) console.log(`  password: ${password}`);
  });
}
