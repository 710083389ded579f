import type { Arriving, DoorResult } from 'uclcssa-sdk';
import { fullName, NO_NAME } from '../../shared/account';
import { api } from '../../shared/api';
import { ADMITS } from '../../shared/doors';
import { say } from '../../shared/language';
import { clockOf } from '../../shared/london';
import { act, type Entered, screen, screenData, type Tap } from '../../shared/screen';

const t = {
  title: say('Door', '签到'),
  admits: ADMITS,
  headcount: say('admitted', '人已签到'),
  scan: say('Scan a card', '扫码签到'),
  noCamera: say(
    'No code was read. Check that WeChat may use the camera.',
    '未能识别二维码，请确认微信有相机权限。',
  ),
  admitted: say('Admitted', '签到成功'),
  repeat: say('Already admitted', '重复签到'),
  refused: say('Not admitted', '不可入场'),
  firstAt: say('First admitted at ', '首次签到时间 '),
  undo: say('Undo', '撤销签到'),
  noName: NO_NAME,
  search: say('No phone? Find them by name', '无法出示电子卡？按姓名查找'),
  searchHint: say('Name or pinyin', '姓名或拼音'),
  nobody: say('Nobody was found', '未找到该用户'),
  admit: say('Admit', '签到'),
  latest: say('Latest arrivals', '最近签到'),
  none: say('Nobody has arrived yet', '还没有人签到'),
};

Page({
  ...screen,
  data: {
    ...screenData(t),
    verdict: null as (DoorResult & { time: string | null }) | null,
    found: null as { id: string; name: string; detail: string }[] | null,
  },
  doorId: '',

  onLoad({ id }) {
    this.doorId = id ?? '';
  },

  async load() {
    const [{ data: door }, { data: entries }] = await Promise.all([
      api.getDoor(this.doorId),
      api.listDoorEntries(this.doorId, { sort: '-createdAt', per_page: 10 }),
    ]);
    return {
      door,
      entries: entries.map(({ id, name, createdAt }) => ({ id, name, time: clockOf(createdAt) })),
    };
  },

  scan() {
    return act(this, async () => {
      // The last person's verdict must never pass for this one's.
      this.setData({ verdict: null });
      const scanned = await wx
        .scanCode({ onlyFromCamera: true, scanType: ['qrCode'] })
        .catch(({ errMsg }: { errMsg: string }) => {
          if (!errMsg.includes('cancel')) this.setData({ problem: t.noCamera });
        });
      if (scanned) await this.admit({ code: scanned.result });
    });
  },

  search({ detail }: Entered<string>) {
    const q = detail.value.trim();
    if (!q) return this.setData({ found: null });
    return act(this, async () => {
      const { data } = await api.listUsers({ q, per_page: 10 });
      const found = data.map((user) => ({
        id: user.id,
        name: fullName(user),
        detail: user.ucl?.email ?? user.email ?? user.username ?? '',
      }));
      this.setData({ found });
    });
  },

  admitFound({ currentTarget: { dataset } }: Tap<{ id: string }>) {
    return act(this, async () => {
      this.setData({ verdict: null });
      await this.admit({ userId: dataset.id });
      await wx.pageScrollTo({ scrollTop: 0 });
    });
  },

  async admit(arriving: Arriving) {
    const { data } = await api.admitAtDoor(this.doorId, arriving);
    this.setData({ verdict: { ...data, time: data.enteredAt && clockOf(data.enteredAt) }, found: null });
    if (data.result !== 'admitted') wx.vibrateLong({ fail: () => undefined });
  },

  undo({ currentTarget: { dataset } }: Tap<{ id: string }>) {
    return act(this, () =>
      api.undoDoorEntry(this.doorId, dataset.id).then(() => this.setData({ verdict: null })),
    );
  },
});
