import { Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../api/client';
import { everyPage } from '../../api/every-page';
import type { Schemas, User } from '../../api/types';
import { formatDate } from '../../format';
import { t, type Words } from '../../language';
import { Section } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { Join } from '../join';
import { EnterCode, ResendConfirmation, unconfirmedAddress, VerifyUcl } from '../verification';

type Request = Schemas['Request'];

interface Step {
  readonly text: Words;
  readonly actions?: ReactNode;
}

/** When the first reminder goes out. */
const SOON = 30 * 86_400_000;

function endsWithin(span: number, end: string | null): boolean {
  return end !== null && Date.parse(end) < Date.now() + span;
}

export function NextSteps({ me }: { me: User }): ReactNode {
  const query = useQuery({
    queryKey: ['my-pending-requests'],
    queryFn: () =>
      everyPage((page) =>
        api.GET('/requests', {
          params: { query: { ...page, userId: me.id, status: 'pending', sort: '-createdAt' } },
        }),
      ),
  });
  return (
    <Loaded query={query}>
      {(requests) => {
        const pending = (type: Request['type']): Request | undefined =>
          requests.find((request) => request.type === type);
        const steps = Object.entries({
          confirm: confirm(me, pending('confirmation')),
          verify: verify(me, pending('uclverification')),
          join: join(me, pending('upgrade')),
        }).flatMap(([key, step]) => (step ? { key, ...step } : []));
        return (
          steps.length > 0 && (
            <Section title={{ en: 'What to do next', zh: '待办事项' }}>
              <ul className="steps">
                {steps.map(({ key, text, actions }) => (
                  <li key={key}>
                    <Text size="sm">{t(text)}</Text>
                    <Group gap="xs">{actions}</Group>
                  </li>
                ))}
              </ul>
            </Section>
          )
        );
      }}
    </Loaded>
  );
}

function confirm(me: User, request?: Request): Step | null {
  const address = unconfirmedAddress(me);
  if (!address) return null;
  return {
    text: { en: `Confirm your address, ${address}.`, zh: `请验证你的邮箱 ${address}。` },
    actions: (
      <>
        <EnterCode request={request} />
        <ResendConfirmation to={address} />
      </>
    ),
  };
}

function verify(me: User, request?: Request): Step | null {
  const { ucl } = me;
  if (ucl && !endsWithin(SOON, ucl.expiresAt)) return null;
  const actions = (
    <>
      <EnterCode request={request} />
      <VerifyUcl me={me} />
    </>
  );
  if (request)
    return {
      actions,
      text: {
        en: 'Open the link in the mail to your UCL address, or enter its code.',
        zh: '验证邮件已发往你的 UCL 邮箱，请打开其中的链接，或输入验证码。',
      },
    };
  if (!ucl)
    return {
      actions,
      text: {
        en: 'Verify your UCL address, to get your card and timetable.',
        zh: '验证 UCL 邮箱后，即可使用会员卡和课表。',
      },
    };
  const day = formatDate(ucl.expiresAt);
  return {
    actions,
    text: endsWithin(0, ucl.expiresAt)
      ? { en: `Your UCL verification lapsed on ${day}.`, zh: `你的 UCL 验证已于 ${day}过期，请重新验证。` }
      : { en: `Your UCL verification lapses on ${day}.`, zh: `你的 UCL 验证将于 ${day}到期，请重新验证。` },
  };
}

function join(me: User, request?: Request): Step | null {
  const { membership } = me;
  if (request)
    return { text: { en: 'Your request is waiting for staff.', zh: '你的申请正在等待工作人员审批。' } };
  const actions = <Join me={me} />;
  if (!membership) return { actions, text: { en: 'You are not a paid member yet.', zh: '你还不是会员。' } };
  if (!endsWithin(SOON, membership.expiresAt)) return null;
  const day = formatDate(membership.expiresAt);
  return {
    actions,
    text: endsWithin(0, membership.expiresAt)
      ? { en: `Your membership ended on ${day}.`, zh: `你的会员资格已于 ${day}到期。` }
      : { en: `Your membership ends on ${day}.`, zh: `你的会员资格将于 ${day}到期。` },
  };
}
