import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { OPERATOR } from '../platform/access/actor';
import { Settings } from '../platform/config/settings';
import { lockNames } from '../platform/database/transaction';
import { Failure } from '../platform/errors/failure';
import { OperatorError } from '../platform/errors/operator-error';
import { translate } from '../platform/translations/text';
import { UsersService } from '../users/users.service';
import { hashNewPassword } from './passwords/password-hash';
import { generatePassword } from './passwords/password-policy';

export interface GeneratedLogin {
  readonly login: string;
  readonly password: string;
}

@Injectable()
export class FirstAdminService {
  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly users: UsersService,
  ) {}

  /** Makes an admin if there is none. Returns the credentials if the password had to be made up. */
  ensure(): Promise<GeneratedLogin | null> {
    const { adminEmail, adminPassword } = this.settings;
    const who = adminEmail ? { email: adminEmail, emailVerified: true } : { username: 'admin' };
    return this.database
      .transaction(async (tx) => {
        await lockNames(tx, 'admins');
        if (await this.users.hasAdmin(tx)) return null;
        const password = adminPassword ?? generatePassword(who);
        await this.users.create(tx, OPERATOR, {
          ...who,
          role: 'admin',
          passwordHash: await hashNewPassword(password, who),
        });
        return adminPassword ? null : { login: adminEmail ?? 'admin', password };
      })
      .catch(nameTheSetting);
  }
}

function nameTheSetting(error: unknown): never {
  if (!(error instanceof Failure)) throw error;
  const lines = error.faults.map(
    ({ field, message, params }) =>
      `  ${field === 'password' ? 'ADMIN_PASSWORD' : 'ADMIN_EMAIL'}: ${translate(message, 'en', params)}`,
  );
  throw new OperatorError(['Bad settings:', ...lines].join('\n'));
}
