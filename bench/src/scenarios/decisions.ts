import { appoint, startProduct } from '../contenders/product.js';
import { post, send } from '../harness/call.js';
import { median, ratio, spread, table, whole } from '../harness/report.js';
import { interleave, milliseconds, type Scenario } from '../harness/scenario.js';
import { query } from '../harness/sql.js';

const [FEW, MANY] = [100, 1000];

export const decisions: Scenario = async (lab, { rounds }) => {
  const product = await startProduct(lab, 10_000);
  const { server, databaseUrl, callers } = product;
  const staff = await appoint(product, 'staff');
  // With no mail server, queued mail would be written to the log while the next turn is timed.
  await query(databaseUrl, 'UPDATE users SET email_verified = false');

  let turn = 0;
  const waiting = async (count: number): Promise<string[]> => {
    const members = callers.slice(1, count + 1).map(({ userId }) => userId);
    const prefix = String.fromCharCode(97 + (turn % 26), 97 + Math.floor(turn++ / 26));
    const ids = members.map((id) => prefix + id.slice(2));
    await query(
      databaseUrl,
      `INSERT INTO requests (id, user_id, type, status, tier, delivery_state, code_attempts, created_at, expires_at)
       SELECT *, 'upgrade', 'pending', 'annual', 'none', 0, now(), now() + interval '1 day' FROM unnest($1::text[], $2::text[])`,
      [ids, members],
    );
    return ids;
  };
  const together = (count: number) => async (): Promise<number> => {
    const body = { ids: await waiting(count), decision: 'approve' };
    return milliseconds(() => send(server, post('/request-decisions', body, [`"done":${count},`], staff)));
  };
  const singly = async (): Promise<number> => {
    const ids = await waiting(MANY);
    return milliseconds(async () => {
      for (const id of ids)
        await send(server, post(`/requests/${id}/approve`, {}, ['"status":"approved"'], staff));
    });
  };

  const [few, many] = [together(FEW), together(MANY)];
  // Only to warm up.
  await interleave([few, many], 2, (work) => work());
  const timesOf = await interleave([few, many, singly], rounds, (work) => work());
  const works = { '100 in one call': few, '1,000 in one call': many, '1,000 calls': singly };
  return table(
    ['Approvals', 'Median, ms', 'Spread', '× 100 in one call', '× 1,000 calls'],
    Object.entries(works).map(([name, work]) => [
      name,
      whole(median(timesOf(work))),
      spread(timesOf(work)),
      ratio(timesOf(work), timesOf(few)),
      ratio(timesOf(work), timesOf(singly)),
    ]),
  );
};
