import { Alert, Button, Group, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, dataOf } from '../../api/client';
import { t } from '../../language';
import { ErrorNotice } from '../../parts/error-notice';
import { Section, Tag } from '../../parts/layout';
import { Portrait } from '../../parts/people';
import { TierName } from '../../parts/tiers';
import { CameraScanner } from './camera-scanner';

export function CardCheck(): ReactNode {
  const [code, setCode] = useState('');
  const check = useMutation({
    mutationFn: (code: string) => dataOf(api.POST('/card-checks', { body: { code } })),
  });
  const card = check.data;
  return (
    <Section
      lead={{
        en: "Scan the code on the member's phone, or paste it.",
        zh: '扫描用户手机上的二维码，或粘贴其内容。',
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          check.mutate(code.trim());
          // A hand scanner types the next code straight after.
          setCode('');
        }}
      >
        <Group align="end" gap="xs" maw="32rem">
          <TextInput
            flex={1}
            label={t({ en: 'Card code', zh: '会员码' })}
            value={code}
            onChange={(event) => setCode(event.currentTarget.value)}
            autoComplete="off"
            required
            withAsterisk={false}
          />
          <Button type="submit" loading={check.isPending}>
            {t({ en: 'Check', zh: '查验' })}
          </Button>
        </Group>
      </form>
      <CameraScanner onCode={check.mutate} />
      <ErrorNotice error={check.error} />
      {card && (
        <Alert color={card.valid ? (card.tier ? 'green' : 'yellow') : 'red'} maw="32rem">
          <Group wrap="nowrap">
            {card.valid && <Portrait src={card.avatar} name={card.name ?? ''} size={96} />}
            <div>
              <Text fz="xl" fw={700}>
                {t(
                  card.valid
                    ? { en: '✓ Valid card', zh: '✓ 会员卡有效' }
                    : { en: '✗ Not valid', zh: '✗ 会员卡无效' },
                )}
              </Text>
              <Text>
                {card.valid
                  ? card.name
                  : t({ en: 'Ask the member to open their card afresh.', zh: '请用户重新打开会员卡。' })}
              </Text>
              {card.valid && (
                <Tag tone="brand">
                  {card.tier ? <TierName code={card.tier} /> : t({ en: 'No paid membership', zh: '非会员' })}
                </Tag>
              )}
            </div>
          </Group>
        </Alert>
      )}
    </Section>
  );
}
