import { Injectable } from '@nestjs/common';
import type { Caller, Visitor } from '../../platform/access/actor';
import { Failure, type Fault } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { fromNow, MINUTE } from '../../platform/time';
import { WechatClient } from '../../upstream/wechat/wechat.client';
import { permit } from '../../users/credentials/policy';
import { declined, type FirstStep, RoundTripsService } from '../providers/round-trips.service';
import { newTicketKey, type TicketBook, Tickets } from '../tickets/tickets';
import type { ScanView } from './scan.view';

export const SCAN_LIFETIME = 2 * MINUTE;

export const noSuchScan: Fault = {
  ...missing('Scan'),
  message: {
    en: 'This code has expired or was used. Ask the site for a new one.',
    zh: '小程序码已过期或已使用，请在网页上重新获取。',
  },
};

// The first match of each counts, since browsers also name the ones that they descend from.
const BROWSERS = Object.entries({
  WeChat: /MicroMessenger/,
  Edge: /Edg/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
});
const SYSTEMS = Object.entries({
  iOS: /iPhone|iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  Linux: /Linux/,
});

/** Signing a browser in by scanning its code with the mini-app. */
@Injectable()
export class ScansService {
  private readonly scans: TicketBook<{ signInId: string; view: ScanView }>;

  constructor(
    private readonly wechat: WechatClient,
    private readonly trips: RoundTripsService,
    tickets: Tickets,
  ) {
    this.scans = tickets.book('scan', SCAN_LIFETIME);
  }

  async begin(
    { userAgent, address }: Visitor,
    signInId: string,
    asker: Pick<ScanView, 'client' | 'site'>,
  ): Promise<{ scene: string; image: string }> {
    const scene = newTicketKey();
    const { type, bytes } = await this.wechat.createMiniProgramCode(scene);
    const names = [BROWSERS, SYSTEMS].map(
      (known) => known.find(([, pattern]) => pattern.test(userAgent ?? ''))?.[0],
    );
    const device = names.filter(Boolean).join(', ') || null;
    // The page would take an earlier, abandoned step for this scan's answer.
    await this.trips.firstSteps.take(signInId);
    await this.scans.put(scene, {
      signInId,
      view: { ...asker, device, userAgent, address, expiresAt: fromNow(SCAN_LIFETIME).toISOString() },
    });
    return { scene, image: `data:${type};base64,${bytes.toString('base64')}` };
  }

  async show(scene: string): Promise<ScanView> {
    const scan = await this.scans.peek(scene);
    if (!scan) throw new Failure(noSuchScan);
    return scan.view;
  }

  confirm(caller: Caller, scene: string): Promise<void> {
    permit(caller, 'confirm-scan', caller.userId);
    return this.answer(scene, { userId: caller.userId, method: 'scan', takenAt: Date.now() });
  }

  decline(scene: string): Promise<void> {
    return this.answer(scene, { refusal: declined });
  }

  private async answer(scene: string, step: FirstStep): Promise<void> {
    const scan = await this.scans.take(scene);
    if (!scan) throw new Failure(noSuchScan);
    await this.trips.firstSteps.put(scan.signInId, step);
  }
}
