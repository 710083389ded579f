import { KoaContextWithOIDC, type interactionPolicy as Policy } from 'oidc-provider';
import { MINUTE, SECOND } from '../../platform/time';
import { Accounts, type MemberAccount } from './accounts';
import { isAppScheme, rulesOfClient } from './client-metadata';
import type { Library } from './library';

/** What can stand between a request and its code, in the order of the pages. */
export function prompts(
  { interactionPolicy: { base, Check, Prompt } }: Library,
  accounts: Accounts,
): Policy.Prompt[] {
  const policy = base();
  const [login, consent] = [policy.get('login')!, policy.get('consent')!];
  const accountOf = ({ oidc }: KoaContextWithOIDC): MemberAccount | undefined =>
    oidc.account as MemberAccount | undefined;
  const lacksAddress = (ctx: KoaContextWithOIDC): boolean =>
    rulesOfClient(ctx.oidc.client).requireEmail && !accountOf(ctx)?.user.emailVerified;

  // A browser's session may outlive its account's right to it.
  login.checks.add(
    new Check(
      'no_account',
      'End-User authentication is required',
      'login_required',
      (ctx) => !accountOf(ctx),
    ),
  );
  // An address is a way in, so adding one needs a recent sign-in, with time left to type it.
  login.checks.add(
    new Check(
      'old_sign_in',
      'End-User authentication is required',
      'login_required',
      (ctx) =>
        lacksAddress(ctx) &&
        !ctx.oidc.result?.login &&
        Date.now() - (ctx.oidc.session?.loginTs ?? 0) * SECOND > 5 * MINUTE,
    ),
  );
  // Any app can claim a scheme, so those are asked about each time. The library would do so for loopback too.
  consent.checks.remove('native_client_prompt');
  consent.checks.add(
    new Check(
      'app_scheme',
      'native clients require End-User interaction',
      'interaction_required',
      ({ oidc }) => Boolean(oidc.client?.redirectUris?.some(isAppScheme)) && !oidc.result?.consent,
    ),
  );

  return [
    login,
    new Prompt({ name: 'select_account', requestable: true }),
    new Prompt(
      { name: 'admission' },
      new Check(
        'not_in_group',
        NOT_ADMITTED,
        'access_denied',
        async (ctx) => !(await accounts.isAdmitted(accountOf(ctx)!, ctx.oidc.client)),
      ),
    ),
    new Prompt(
      { name: 'address' },
      new Check('no_address', 'End-User has no confirmed address', 'interaction_required', lacksAddress),
    ),
    consent,
  ];
}

export const NOT_ADMITTED = 'The member is in none of the groups that this client allows.';
