import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** By purpose, the oldest first. */
type EarlierKeys = Readonly<Record<string, string[]>>;

function hmac(key: KeyObject | Buffer, value: string | Buffer): string {
  return createHmac('sha256', key).update(value).digest('base64url');
}

/**
 * Every key, derived from APP_SECRET. Each purpose has its own, so that nothing made for one use
 * passes for another. Purposes are part of the stored format: never rename one.
 */
export class Keyring {
  readonly #secret: string;
  readonly #keys = new Map<string, KeyObject>();

  readonly #earlier: EarlierKeys;

  /** `earlierKeys` is what `handOver` gave, if this is not the first secret. */
  constructor(secret: string, earlierKeys: Buffer | null = null) {
    this.#secret = secret;
    this.#earlier = earlierKeys ? (JSON.parse(this.decrypt('earlier keys', earlierKeys)) as EarlierKeys) : {};
  }

  key(purpose: string): KeyObject {
    let key = this.#keys.get(purpose);
    if (!key) {
      key = createSecretKey(Buffer.from(hkdfSync('sha256', this.#secret, 'uclcssa-api', purpose, 32)));
      this.#keys.set(purpose, key);
    }
    return key;
  }

  /** A keyed hash: a stolen database alone does not allow guessing even a short value. */
  digest(purpose: string, value: string | Buffer): string {
    const earlier = this.#earlier[purpose] ?? [];
    return this.wrap(
      purpose,
      earlier.reduce((inner, key) => hmac(Buffer.from(key, 'base64'), inner), value),
    );
  }

  /** A digest cannot be made again without its value, so a new secret hashes the old digest once more. */
  wrap(purpose: string, digest: string | Buffer): string {
    return hmac(this.key(purpose), digest);
  }

  /** What `next` needs to check the digests of these purposes once it has wrapped them, encrypted for it. */
  handOver(next: Keyring, purposes: readonly string[]): Buffer {
    const keys = purposes.map((purpose) => [
      purpose,
      [...(this.#earlier[purpose] ?? []), this.key(purpose).export().toString('base64')],
    ]);
    return next.encrypt('earlier keys', JSON.stringify(Object.fromEntries(keys)));
  }

  encrypt(purpose: string, plaintext: string): Buffer {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.key(purpose), nonce);
    return Buffer.concat([nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
  }

  decrypt(purpose: string, sealed: Buffer): string {
    const decipher = createDecipheriv(CIPHER, this.key(purpose), sealed.subarray(0, NONCE_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([
      decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)),
      decipher.final(),
    ]).toString();
  }
}
