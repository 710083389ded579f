import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useCallback, useState } from 'react';
import { api, byId, dataOf } from '../../api/client';
import { queries } from '../../api/queries';
import type { Schemas } from '../../api/types';
import { displayName, formatNumber, formatTime } from '../../format';
import { WORDS } from '../../labels';
import { t } from '../../language';
import { ErrorNotice } from '../../parts/error-notice';
import { Form } from '../../parts/form';
import { Portrait } from '../../parts/people';
import { Matches } from '../../parts/person-search';
import { TierName } from '../../parts/tiers';
import { setFilters } from '../../route';
import { CameraScanner } from './camera-scanner';

const VERDICTS = {
  admitted: { en: '✓ Come in', zh: '✓ 请入场' },
  repeat: { en: '! Already in', zh: '! 重复签到' },
  refused: { en: '✗ No entry', zh: '✗ 不能入场' },
};

/** As a hand scanner types it. No name or address is this long without a space or an @. */
const CARD_CODE = /^[!-?A-~]{30,}$/;

export function undoEntry(id: string, entryId: string): Promise<unknown> {
  return api.DELETE('/doors/{id}/entries/{entryId}', { params: { path: { id, entryId } } });
}

export function DoorScreen({ door }: { door: Schemas['Door'] }): ReactNode {
  const [text, setText] = useState('');
  const { mutate, data, error, isPending, reset } = useMutation({
    mutationFn: (body: Schemas['Arriving']) =>
      dataOf(api.POST('/doors/{id}/entries', { ...byId(door.id), body })),
    onMutate: () => setText(''),
    onSuccess: ({ headcount }) => queries.setQueryData(['door', door.id], { ...door, headcount }),
  });
  const onCode = useCallback((code: string) => mutate({ code }), [mutate]);
  const isCode = CARD_CODE.test(text.trim());
  const count = formatNumber(door.headcount);
  return (
    <Modal.Root opened fullScreen onClose={() => setFilters({ screen: '' })}>
      <Modal.Content classNames={{ content: 'door' }} data-result={data?.result}>
        <Group justify="space-between" wrap="nowrap" gap="xs">
          <Modal.Title fw={700} mr="auto">
            {door.name}
          </Modal.Title>
          <Text flex="none">{t({ en: `${count} in`, zh: `已入场 ${count} 人` })}</Text>
          <Button size="xs" flex="none" variant="default" onClick={() => setFilters({ screen: '' })}>
            {t(WORDS.close)}
          </Button>
        </Group>
        <Stack role="status" flex={1} align="center" justify="center" ta="center" gap={6}>
          {data ? (
            <Verdict result={data} />
          ) : (
            <Text fz="xl">
              {t(
                isPending
                  ? { en: 'Checking…', zh: '正在核验…' }
                  : { en: 'Scan a card, or find a name.', zh: '请扫描会员卡，或按姓名查找。' },
              )}
            </Text>
          )}
          {data?.result === 'admitted' && data.id && (
            <Form
              key={data.id}
              isSmall
              label={WORDS.undo}
              done={{ en: 'The entry is undone.', zh: '已撤销签到。' }}
              submit={() => undoEntry(door.id, data.id!).then(reset)}
            />
          )}
        </Stack>
        <Stack className="door-controls" gap="xs">
          <ErrorNotice error={error} />
          <form
            onSubmit={(event) => {
              event.preventDefault();
              if (isCode) onCode(text.trim());
            }}
          >
            <TextInput
              type="search"
              size="md"
              autoComplete="off"
              aria-label={t(WORDS.search)}
              placeholder={t({ en: 'Name, pinyin or card code', zh: '姓名、拼音或会员码' })}
              value={text}
              onChange={(event) => setText(event.currentTarget.value)}
            />
          </form>
          <Matches text={isCode ? '' : text}>
            {(user) => (
              <Group key={user.id} wrap="nowrap" gap="xs">
                <Portrait src={user.avatar} name={displayName(user)} size={34} />
                <div style={{ flex: 1, minWidth: 0 }}>
                  <Text size="sm" fw={600}>
                    {displayName(user)}
                  </Text>
                  <Text size="xs" c="dimmed" truncate>
                    {user.email ?? user.ucl?.email}
                  </Text>
                </div>
                <Button size="xs" onClick={() => mutate({ userId: user.id })}>
                  {t({ en: 'Admit', zh: '签到' })}
                </Button>
              </Group>
            )}
          </Matches>
          <CameraScanner onCode={onCode} />
        </Stack>
      </Modal.Content>
    </Modal.Root>
  );
}

function Verdict({
  result: { result, name, avatar, membership, message, enteredAt },
}: {
  result: Schemas['DoorResult'];
}): ReactNode {
  const time = formatTime(enteredAt);
  return (
    <>
      <Text className="verdict">{t(VERDICTS[result])}</Text>
      {avatar && <Portrait src={avatar} name={name ?? ''} size={112} />}
      <Text fz={28} fw={700} lh={1.2}>
        {name}
      </Text>
      <Text size="lg">
        {result === 'admitted' &&
          (membership ? (
            <TierName code={membership.tier} />
          ) : (
            t({ en: 'Verified at UCL, not a paid member', zh: '已通过 UCL 验证，非会员' })
          ))}
        {result === 'repeat' && t({ en: `First came in: ${time}`, zh: `首次入场：${time}` })}
        {result === 'refused' && message}
      </Text>
    </>
  );
}
