import { Explained } from '../api/api-error';

/** WeChat's browser has the API, but refuses every call. A passkey's site cannot be an IP address. */
export const CAN_MAKE_PASSKEYS =
  'PublicKeyCredential' in window &&
  !/^[\d.]+$|:/.test(location.hostname) &&
  !/MicroMessenger/i.test(navigator.userAgent);

type Options = Omit<PublicKeyCredentialCreationOptions, 'challenge' | 'user' | 'excludeCredentials'> & {
  challenge: string;
  user: PublicKeyCredentialUserEntityJSON;
  excludeCredentials?: { id: string }[];
};

// By hand, since Safari has WebAuthn's own JSON methods only from 18.4.
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (each) => each.charCodeAt(0));
}

function textOf(bytes: ArrayBuffer): string {
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Takes the server's options, and gives what it wants back. */
export async function makePasskey(json: object): Promise<Record<string, unknown>> {
  const { challenge, user, excludeCredentials = [], ...options } = json as Options;
  const publicKey: PublicKeyCredentialCreationOptions = {
    ...options,
    challenge: bytesOf(challenge),
    user: { ...user, id: bytesOf(user.id) },
    excludeCredentials: excludeCredentials.map(({ id }) => ({ type: 'public-key', id: bytesOf(id) })),
  };
  const made = (await navigator.credentials.create({ publicKey }).catch(explain)) as PublicKeyCredential;
  const response = made.response as AuthenticatorAttestationResponse;
  return {
    id: made.id,
    rawId: made.id,
    type: made.type,
    clientExtensionResults: made.getClientExtensionResults(),
    response: {
      clientDataJSON: textOf(response.clientDataJSON),
      attestationObject: textOf(response.attestationObject),
      transports: response.getTransports?.(),
    },
  };
}

function explain(error: unknown): never {
  throw new Explained(
    error instanceof DOMException && error.name === 'InvalidStateError'
      ? { en: 'This device already has a passkey for your account.', zh: '此设备上已有该账号的通行密钥。' }
      : {
          en: 'No passkey was made. Try again, and confirm when your device asks.',
          zh: '未能创建通行密钥。请重试，并在设备提示时确认。',
        },
  );
}
