import { dayOf, endOfDay, eveOf } from '../../format';

export const LAPSING = {
  'last-month': { en: 'Last month', zh: '上月到期' },
  'this-month': { en: 'This month', zh: '本月到期' },
  'next-month': { en: 'Next month', zh: '下月到期' },
};

/** The API's filters for one of those months, by London's calendar. */
export function lapsingIn(choice = ''): { expiresAfter?: string; expiresBefore?: string } {
  const ahead = Object.keys(LAPSING).indexOf(choice) - 1;
  if (ahead < -1) return {};
  const [year, month] = dayOf(new Date()).split('-').map(Number) as [number, number];
  const day = (months: number, date: number): string =>
    dayOf(new Date(Date.UTC(year, month - 1 + months, date, 12)));
  return {
    expiresAfter: eveOf(day(ahead, 1)),
    expiresBefore: new Date(Date.parse(endOfDay(day(ahead + 1, 0))) + 1).toISOString(),
  };
}
