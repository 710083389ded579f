import { bearersOf, memberId } from '../contenders/members.js';
import { appoint, startProduct } from '../contenders/product.js';
import { get, naming } from '../harness/call.js';
import type { Scenario } from '../harness/scenario.js';
import { query } from '../harness/sql.js';
import { type Site, timeAtEachSize, type Work } from './scale.js';

const SIZES = [10_000, 100_000];

/** Of every ten members, three are paid up for 1 to 300 days, three have lapsed, and four have never paid. */
const GIVE_MEMBERSHIPS = `
  UPDATE users SET membership_tier = 'annual',
         membership_expires_at = now() + make_interval(days => (1 + n / 10 % 100 * 3 + n % 10 % 3) * CASE WHEN n % 10 < 3 THEN 1 ELSE -1 END)
    FROM (SELECT id, substr(id, 2)::int AS n FROM users WHERE username = id) AS numbered
   WHERE users.id = numbered.id AND n % 10 < 6`;

const inDays = (days: number): string => new Date(Date.now() + days * 86_400_000).toISOString();

/** The reply must count this share of the members, and any others. */
const counting =
  (filter: string, share: number, others = 0): Work =>
  (_member, { size, staff }) =>
    get(`/accounts?${filter}`, staff, [`"total":${Math.round(size * share) + others},`]);

export const finding: Scenario = async (lab, options) => {
  const sites: Site[] = [];
  for (const size of SIZES) {
    const product = await startProduct(lab, size);
    await query(product.databaseUrl, GIVE_MEMBERSHIPS);
    // Reminders would be sent while requests are timed.
    await query(
      product.databaseUrl,
      "UPDATE users SET wants_reminders = false WHERE membership_expires_at < now() + interval '31 days' AND membership_expires_at > now()",
    );
    await query(product.databaseUrl, 'VACUUM ANALYZE users');
    sites.push({ ...product, size, staff: await appoint(product, 'staff') });
  }
  const works: Record<string, Work> = {
    'Paid up': counting('membership=current', 0.3),
    Lapsed: counting('membership=lapsed', 0.3),
    'Never paid': counting('membership=none', 0.4, 1),
    'Lapsing within 30 days': counting(`expiresAfter=${inDays(0)}&expiresBefore=${inDays(30.5)}`, 0.03),
    'Paid up, by expiry': counting('membership=current&sort=membershipExpiresAt', 0.3),
    'Everyone, by surname': counting('sort=surname', 1, 1),
    'Pinyin of a rare name': (_member, { size, staff }) =>
      get('/accounts?q=chenhanyu', staff, bearersOf('chinese', size).map(memberId).map(naming)),
    'Pinyin of a common surname': (_member, { staff }) => get('/accounts?q=wang', staff, ['"surname":"王"']),
  };
  return timeAtEachSize(sites, works, options);
};
