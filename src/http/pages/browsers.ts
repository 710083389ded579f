import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import { forbidden } from '../../platform/errors/faults';
import { newToken } from '../../platform/ids';
import { Keyring } from '../../platform/secrets/keyring';
import { TextField } from '../input/fields';
import { IgnoresUnknown } from '../input/validation.pipe';
import { readCookie, writeCookie } from './cookies';
import type { PageWriter } from './page';

const forged = forbidden({
  en: 'This form did not come from this browser, or cookies are off. Go back, reload and try again.',
  zh: '此表单不是由当前浏览器打开的，或浏览器禁用了 Cookie。请返回并刷新后重试。',
});

/** A form's field as typed. The service behind the page judges it, so that the form can be shown again. */
export function Typed(max = 2048): PropertyDecorator {
  return TextField({ max, optional: true, allowEmpty: true });
}

@IgnoresUnknown()
export class GuardedForm {
  @Typed() csrf?: string;
}

/** Tells one browser from another, for forms and for sign-ins that leave and come back. */
@Injectable()
export class Browsers {
  private readonly cookie: string;

  constructor(
    private readonly settings: Settings,
    private readonly keyring: Keyring,
  ) {
    // The prefix keeps a sibling subdomain from planting the cookie.
    this.cookie = `${settings.isHttps ? '__Host-' : ''}uclcssa_browser`;
  }

  /** A value that only this browser's pages can know. Call it once a request. */
  markOf({ request, reply }: PageWriter): string {
    let id = readCookie(request, this.cookie);
    if (!id) writeCookie(reply, this.cookie, (id = newToken()), { secure: this.settings.isHttps });
    return this.keyring.digest('browser', id);
  }

  /** The same, but null for a browser that has not been here. */
  knownMarkOf({ request }: PageWriter): string | null {
    const id = readCookie(request, this.cookie);
    return id ? this.keyring.digest('browser', id) : null;
  }

  /** The browser's mark, if the form bears it. */
  verify(page: PageWriter, { csrf }: GuardedForm): string {
    if (csrf !== this.markOf(page)) throw new Failure(forged);
    return csrf;
  }
}
