import { useReceiver } from '../support/receiver';
import { eventually } from '../support/resources';
import { useBucket } from '../support/s3-bucket';
import { inParallel, wechatMember } from '../support/sign-in-steps';
import { Deployment } from './deployment';

const [receiver, bucket] = [useReceiver(), useBucket()];
const api = new Deployment();
beforeAll(() => api.start({ ...bucket, ...receiver.settings }));
afterAll(() => api.stop());

test('no webhook is lost, and none invented, across a kill -9 and an outage of the receiver', async () => {
  const hook = await receiver.webhook(await api.admin(), ['account.created']);
  const signUp = (count) => inParallel(count, () => wechatMember(api));

  // Both copies die with calls unanswered and writes under way.
  hook.answer = () => undefined;
  await signUp(20);
  await hook.called();
  const underWay = Array.from({ length: 20 }, () => wechatMember(api));
  const settled = Promise.allSettled(underWay);
  await Promise.any(underWay);
  await Promise.all(api.copies.map(({ program }) => program.stop('SIGKILL')));
  await settled;
  await receiver.stop();
  const unanswered = hook.calls.splice(0).map(({ headers }) => headers['webhook-id']);

  await Promise.all(api.copies.map((copy) => copy.start()));
  await eventually(() => wechatMember(api).catch(() => null), 'nginx to use the copies again');
  await eventually(
    async () => (await hook.deliveries()).some(({ lastError }) => lastError?.includes('ECONNREFUSED')),
    'a call to meet the outage',
  );
  hook.answers(204);
  await receiver.start();
  await eventually(async () => (await hook.deliveries('state=pending')).length === 0, 'the backlog', 120);

  const accounts = await api.sql("SELECT id FROM users WHERE role = 'member'");
  expect(accounts.length).toBeGreaterThan(21);
  expect(new Set(hook.verified().map(({ data }) => data.id))).toEqual(new Set(accounts.map(({ id }) => id)));
  expect(hook.calls.map(({ headers }) => headers['webhook-id'])).toEqual(expect.arrayContaining(unanswered));
});
