import { type TimetableEvent, UclcssaError } from 'uclcssa-sdk';
import { api, attempt } from '../../api';

Page({
  data: { events: null as (TimetableEvent & { when: string })[] | null, needsLink: false },

  onShow() {
    return attempt(this, () => this.load());
  },

  async load() {
    try {
      const { data } = await api.getMyTimetable();
      this.setData({ events: data.map((event) => ({ ...event, when: timeOf(event) })), needsLink: false });
    } catch (error) {
      const code = error instanceof UclcssaError && error.code;
      this.setData({ needsLink: code === 'no-timetable-source' || code === 'timetable-source-revoked' });
      if (code !== 'no-timetable-source') throw error;
    }
  },

  saveLink({ detail }: WechatMiniprogram.CustomEvent<{ value: { url: string } }>) {
    return attempt(this, () => api.setTimetableFeed({ url: detail.value.url }).then(() => this.load()));
  },
});

/** In the phone's time zone: not every phone has `Intl`. */
function timeOf({ startsAt, endsAt, allDay }: TimetableEvent): string {
  const [start, end] = [new Date(startsAt), new Date(endsAt)];
  const clock = (time: Date): string => time.toTimeString().slice(0, 5);
  return `${start.getMonth() + 1}月${start.getDate()}日 ${allDay ? '全天' : `${clock(start)}–${clock(end)}`}`;
}
