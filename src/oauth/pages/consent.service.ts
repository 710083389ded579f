import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { displayName } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import { GrantsService } from '../grants/grants.service';
import { ROUTES } from '../provider/configuration';
import { OAUTH_SCOPES } from '../scopes';
import type { Visit } from './interactions.service';
import { consentScreen, signInScreen } from './screens';

@Injectable()
export class ConsentService {
  constructor(
    private readonly settings: Settings,
    private readonly users: UsersService,
    private readonly grants: GrantsService,
  ) {}

  /** The page that the protocol is waiting on: who are you, or do you allow this? */
  async ask(visit: Visit): Promise<string> {
    const userId = consenterOf(visit);
    if (!userId) return visit.show(signInScreen, { login: visit.interaction.params.login_hint });
    const { params } = visit.interaction;
    const again = new URLSearchParams({ ...(params as Record<string, string>), prompt: 'login consent' });
    return visit.show(consentScreen, {
      scopes: scopesOf(visit).map((scope) => OAUTH_SCOPES[scope]),
      who: displayName(await this.users.get(userId)),
      // A device's request cannot be made again from here.
      switchUrl:
        params.redirect_uri && `${this.settings.publicUrl}${ROUTES.authorization}?${again.toString()}`,
    });
  }

  async allow(visit: Visit): Promise<string> {
    const userId = consenterOf(visit);
    if (!userId) return this.ask(visit);
    const scopes = scopesOf(visit);
    await this.grants.allow(visit.page.visitor, userId, String(visit.interaction.params.client_id), scopes);
    return visit.finish({ consent: {} });
  }
}

function consenterOf({ interaction }: Visit): string | undefined {
  return interaction.prompt.name === 'consent' ? interaction.session?.accountId : undefined;
}

function scopesOf({ interaction }: Visit): string[] {
  return String(interaction.params.scope)
    .split(' ')
    .filter((scope) => Object.hasOwn(OAUTH_SCOPES, scope));
}
