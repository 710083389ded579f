import { SigningKeysService } from '../oauth/provider/signing-keys.service';
import { withApplication } from './with-application';

export function rotateKeys({ revokeOld = false }: { revokeOld?: boolean }): Promise<void> {
  return withApplication(async (app) => {
    const id = await app.get(SigningKeysService).rotate(revokeOld);
    console.log(`The new key ${id} is published, and running servers sign with it within 30 seconds.`);
    console.log(revokeOld ? 'The old keys are gone.' : 'The old key stays published for 30 days.');
  });
}
