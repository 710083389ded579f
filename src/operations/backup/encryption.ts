import { Readable } from 'node:stream';
import { errorMessage, OperatorError } from '../../platform/errors/operator-error';

// In the `age` format, which its own tool opens without this program.

export const AGE_MAGIC = Buffer.from('age-encryption.org/');

const toWeb = (stream: Readable): ReadableStream<Uint8Array> =>
  Readable.toWeb(stream) as ReadableStream<Uint8Array>;

export async function encrypted(plain: Readable, recipients: readonly string[]): Promise<Readable> {
  const encrypter = new (await import('age-encryption')).Encrypter();
  try {
    for (const recipient of recipients) encrypter.addRecipient(recipient);
  } catch {
    throw new OperatorError('BACKUP_RECIPIENT is mistyped. Copy the public key again.');
  }
  return Readable.fromWeb(await encrypter.encrypt(toWeb(plain)));
}

/** `keys` is the text of a file that age-keygen wrote. */
export async function decrypted(sealed: Readable, keys: string | undefined): Promise<Readable> {
  const identities = keys?.match(/AGE-SECRET-KEY-1\w+/g);
  if (!identities)
    throw new OperatorError(
      'This backup is encrypted. Add --identity with the key file that age-keygen wrote.',
    );
  const decrypter = new (await import('age-encryption')).Decrypter();
  for (const identity of identities) decrypter.addIdentity(identity);
  const plain = await decrypter.decrypt(toWeb(sealed)).catch((error: unknown) => {
    throw errorMessage(error).includes('no identity matched')
      ? new OperatorError('That key does not open this backup.')
      : error;
  });
  return Readable.fromWeb(plain);
}

/** For reading one backup back. It is never stored, so the server keeps no key that opens one. */
export async function throwawayKey(): Promise<{ identity: string; recipient: string }> {
  const { generateX25519Identity, identityToRecipient } = await import('age-encryption');
  const identity = await generateX25519Identity();
  return { identity, recipient: await identityToRecipient(identity) };
}
