import { HOUR } from '../../platform/time';

/** What WeChat knows from people's phones, and a mini-program's server does not. */
export class Phones {
  /** In the sandbox, where no phone reports here, everyone counts as present and as having accepted. */
  areUnseen = false;
  private readonly visits = new Map<string, number>();
  private readonly acceptances = new Map<string, number>();

  /** The person opens the mini-program. */
  visit(openid: string, at = Date.now()): void {
    this.visits.set(openid, at);
  }

  /** The person answers `accept` to `wx.requestSubscribeMessage`. */
  accept(openid: string, templateId: string): void {
    const key = `${openid} ${templateId}`;
    this.acceptances.set(key, (this.acceptances.get(key) ?? 0) + 1);
  }

  knows(openid: unknown): openid is string {
    return typeof openid === 'string' && (this.areUnseen ? openid !== '' : this.visits.has(openid));
  }

  hasVisitedLately(openid: string): boolean {
    return this.areUnseen || (this.visits.get(openid) ?? 0) > Date.now() - 2 * HOUR;
  }

  /** False if none is left. */
  spendAcceptance(openid: string, templateId: string): boolean {
    const key = `${openid} ${templateId}`;
    const left = this.acceptances.get(key) ?? 0;
    if (left > 0) this.acceptances.set(key, left - 1);
    return this.areUnseen || left > 0;
  }
}
