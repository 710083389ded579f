import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import type { PlainBrowser } from './plain-browser';
import type { TestServer } from './test-server';

const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest();
const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

/** One passkey, with the browser's part of WebAuthn. The browser tests use Chromium's own. */
export class SoftPasskey {
  readonly id = randomBytes(16).toString('base64url');
  /** Whether it checks a face, a finger or a PIN. */
  verifies = true;
  counter = 0;
  private readonly keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });

  constructor(public origin: string) {}

  create({ challenge, rp }) {
    const { x, y } = this.keys.publicKey.export({ format: 'jwk' });
    const bytes = (text) => new Uint8Array(Buffer.from(text, 'base64url'));
    const cose = new Map<number, any>([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, bytes(x)],
      [-3, bytes(y)],
    ]);
    const authData = Buffer.concat([
      this.header(rp.id, HAS_KEY),
      Buffer.alloc(16),
      Buffer.of(0, 16),
      bytes(this.id),
      isoCBOR.encode(cose),
    ]);
    const attestation = new Map<string, any>([
      ['fmt', 'none'],
      ['attStmt', new Map()],
      ['authData', new Uint8Array(authData)],
    ]);
    return this.credential({
      clientDataJSON: this.clientData('create', challenge),
      attestationObject: Buffer.from(isoCBOR.encode(attestation)),
    });
  }

  get({ challenge, rpId }) {
    const [authenticatorData, clientDataJSON] = [this.header(rpId), this.clientData('get', challenge)];
    const signed = Buffer.concat([authenticatorData, sha256(clientDataJSON)]);
    return this.credential({
      authenticatorData,
      clientDataJSON,
      signature: sign('sha256', signed, this.keys.privateKey),
    });
  }

  /** The `credential` field that the script of this browser's sign-in page would post. */
  async answer(browser: PlainBrowser) {
    const { html, url } = browser;
    await browser.open(/action="([^"]*\/passkey)"/.exec(html)![1]!);
    const options = JSON.parse(browser.html);
    Object.assign(browser, { html, url });
    return JSON.stringify(this.get(options));
  }

  async signIn<T extends PlainBrowser>(browser: T) {
    await browser.submit('/passkey', { credential: await this.answer(browser) });
    return browser;
  }

  private header(rpId: string, flags = 0) {
    const all = flags | PRESENT | (this.verifies ? VERIFIED : 0);
    return Buffer.concat([sha256(rpId), Buffer.of(all, 0, 0, 0, this.counter)]);
  }

  private clientData(type: string, challenge: string) {
    return Buffer.from(JSON.stringify({ type: `webauthn.${type}`, challenge, origin: this.origin }));
  }

  private credential(parts: Record<string, Buffer>) {
    const response = Object.entries(parts).map(([name, part]) => [name, part.toString('base64url')]);
    return { id: this.id, rawId: this.id, type: 'public-key', response: Object.fromEntries(response) };
  }
}

/** Both steps of adding one. `reply` is the first refusal, or the second step's. */
export async function addPasskey(api: TestServer, member, fields = {}) {
  const key = new SoftPasskey(api.url);
  const options = await member.post('/users/me/passkeys/options');
  const reply = options.error
    ? options
    : await member.post('/users/me/passkeys', { credential: key.create(options.data), ...fields });
  return Object.assign(key, { reply, path: `/users/me/passkeys/${reply.data?.id}` });
}
