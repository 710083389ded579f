import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import type { Text } from '../../platform/translations/text';
import { displayName } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { GrantsService } from '../grants/grants.service';
import { scopesToAllow } from '../provider/asked-scopes';
import { ROUTES } from '../provider/configuration';
import { NOT_ADMITTED } from '../provider/prompts';
import { OAUTH_SCOPES } from '../scopes';
import { AddressPromptService } from './address-prompt.service';
import type { Visit } from './interactions.service';
import { chooseAccountScreen, consentScreen, notAdmittedScreen } from './prompt-screens';
import { signInScreen } from './screens';

const RESERVED_IN_WORDS: Readonly<Record<string, Text>> = {
  admin: { en: 'Admins', zh: '管理员' },
  staff: { en: 'Committee staff', zh: '{society}工作人员' },
  paid: { en: 'Paid-up members', zh: '会员' },
  ucl: { en: 'Those verified at UCL', zh: '已通过 UCL 验证的用户' },
};

/** Shows the page that the protocol is waiting on, and takes the answers that need no secret. */
@Injectable()
export class PromptsService {
  constructor(
    private readonly settings: Settings,
    private readonly users: UsersService,
    private readonly grants: GrantsService,
    private readonly addresses: AddressPromptService,
  ) {}

  async ask(visit: Visit): Promise<string> {
    const { interaction, client } = visit;
    const { prompt, params, session, lastSubmission } = interaction;
    if (prompt.name === 'login' || !session) {
      // Signing in once more would not help.
      if (lastSubmission?.login && prompt.reasons.some((reason) => reason.startsWith('essential_acr')))
        return visit.finish({
          error: 'unmet_authentication_requirements',
          error_description: 'The member has no second factor.',
        });
      return visit.show(signInScreen, { login: params.login_hint });
    }
    const user = await this.users.get(session.accountId);
    const account = { who: displayName(user), switchUrl: this.switchUrl(params) };
    if (prompt.name === 'select_account') return visit.show(chooseAccountScreen, account);
    if (prompt.name === 'address') return this.addresses.ask(visit, user);
    if (prompt.name === 'admission') {
      const groups = client.allowedGroups.map((name) => ({
        name,
        words: Object.hasOwn(RESERVED_IN_WORDS, name) && RESERVED_IN_WORDS[name],
      }));
      return visit.show(notAdmittedScreen, { ...account, groups }, new Failure(notAdmitted));
    }
    return visit.show(consentScreen, {
      ...account,
      scopes: scopesToAllow(params, client).map((scope) => OAUTH_SCOPES[scope]),
    });
  }

  async allow(visit: Visit): Promise<string> {
    const { prompt, params, session } = visit.interaction;
    if (prompt.name !== 'consent' || !session) return this.ask(visit);
    await this.grants.allow(
      visit.visitor,
      session.accountId,
      visit.client.id,
      scopesToAllow(params, visit.client),
    );
    return visit.finish({ consent: {} });
  }

  refuse(visit: Visit): Promise<string> {
    const isShutOut = visit.interaction.prompt.name === 'admission';
    return visit.finish({
      error: 'access_denied',
      error_description: isShutOut ? NOT_ADMITTED : 'The member declined.',
    });
  }

  private switchUrl(params: Record<string, unknown>): string | null {
    const again = new URLSearchParams({ ...(params as Record<string, string>), prompt: 'login consent' });
    // A device's request cannot be made again from here.
    return params.redirect_uri
      ? `${this.settings.publicUrl}${ROUTES.authorization}?${again.toString()}`
      : null;
  }
}

const notAdmitted = forbidden({
  en: 'Your account is not in a group that may use this site.',
  zh: '你的账号不在可以使用此网站的分组中。',
});
