import { latestRequest, standingOf, validityOf } from '../../shared/account';
import { api } from '../../shared/api';
import { say } from '../../shared/language';
import { dateOf } from '../../shared/london';
import { act, type Entered, screen, screenData } from '../../shared/screen';
import { type Offer, offerOf } from './offer';

const t = {
  title: say('Membership', '入会与续费'),
  pending: say('Your request is with the committee', '申请审核中'),
  rejected: say('Your last request was declined', '上次申请未通过'),
  remind: say('Remind me on WeChat before it lapses', '到期前通过微信提醒我'),
  tiers: say('Choose a tier', '选择会员类型'),
  none: say('No membership is on offer at present', '目前暂未开放入会申请'),
  pay: say('How to pay', '付款方式'),
  note: say('Note to the committee', '备注'),
  noteHint: say('Such as a payment reference', '如付款参考号，选填'),
  join: say('Ask to join', '申请入会'),
  renew: say('Ask to renew', '申请续费'),
  replace: say('Replace my request', '重新提交申请'),
  sent: say('Sent', '已提交'),
};

Page({
  ...screen,
  data: { ...screenData(t), chosen: '', note: '', templateIds: [] as string[], reminderIds: [] as string[] },

  async load() {
    const [{ data: user }, { data: tiers }, { data: subscriptions }] = await Promise.all([
      api.getMe(),
      api.listTiers({ listed: true, per_page: 100 }),
      // Now, because the tap that asks for them cannot wait for a reply.
      api.getMyWechatSubscriptions(),
    ]);
    const [{ membership }, request, offers] = [
      user,
      await latestRequest(user, 'upgrade'),
      tiers.map(offerOf),
    ];
    const offerFor = (code?: string | null): Offer | undefined => offers.find((offer) => offer.code === code);
    const nameOf = (code: string | null): string | null => offerFor(code)?.name ?? code;
    const isMember = membership && standingOf(membership) !== 'lapsed';
    // Only the card names a tier that is not on offer.
    const unlisted = isMember && !offerFor(membership.tier) ? (await api.getMyCard()).data.tierName : null;
    const reminders = subscriptions.templates.filter(
      ({ kind, remaining }) => kind === 'reminder' && remaining === 0,
    );
    return {
      membership: membership && {
        name: unlisted ?? nameOf(membership.tier),
        validity: validityOf(membership),
      },
      isForLife: membership?.expiresAt === null,
      request: request && { ...request, tier: nameOf(request.tier), date: dateOf(request.createdAt) },
      offers,
      chosen:
        (offerFor(this.data.chosen) ?? offerFor(request?.tier) ?? offerFor(membership?.tier) ?? offers[0])
          ?.code ?? '',
      templateIds: subscriptions.templates.map(({ templateId }) => templateId),
      reminderIds: isMember && membership.expiresAt ? reminders.map(({ templateId }) => templateId) : [],
    };
  },

  choose({ detail }: Entered<string>) {
    this.setData({ chosen: detail.value });
  },

  writeNote({ detail }: Entered<string>) {
    this.setData({ note: detail.value });
  },

  // A tap and not a form's submit: WeChat shows its prompt only within a tap, before anything is awaited.
  apply() {
    const { chosen, note, templateIds } = this.data;
    const send = async (): Promise<void> => {
      // The request matters more than the message about it.
      await api.askToSubscribe(templateIds).catch(() => undefined);
      await api.createRequest({ type: 'upgrade', tier: chosen, note: note.trim() || null });
      await wx.showToast({ title: t.sent });
      await wx.pageScrollTo({ scrollTop: 0 });
    };
    return act(this, send, ['note']);
  },

  remind() {
    return act(this, () => api.askToSubscribe(this.data.reminderIds));
  },
});
