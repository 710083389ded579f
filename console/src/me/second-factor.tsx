import { Anchor, Group, Image, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, dataOf } from '../api/client';
import type { Schemas } from '../api/types';
import { WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import { Form } from '../parts/form';
import { Section, Tag } from '../parts/layout';
import { Loaded } from '../parts/loaded';
import { Copyable, revealSecret } from '../parts/notices';

function reveal({ recoveryCodes }: Schemas['RecoveryCodes']): void {
  revealSecret({ en: 'Recovery codes', zh: '恢复码' }, recoveryCodes.join('\n'));
}

export function SecondFactor(): ReactNode {
  const query = useQuery({
    queryKey: ['second-factor'],
    queryFn: () => dataOf(api.GET('/users/me/second-factor')),
  });
  return (
    <Section
      title={WORDS.secondFactor}
      lead={{
        en: 'Signing in also asks for a code from an authenticator app.',
        zh: '登录时还需要输入验证器应用中的验证码。',
      }}
    >
      <Loaded query={query}>
        {({ enabled, recoveryCodesLeft: left }) =>
          enabled ? (
            <Group gap="xs">
              <Tag tone="good">{t(WORDS.on)}</Tag>
              <Text size="sm" mr="auto">
                {t({ en: `Recovery codes left: ${left}`, zh: `剩余恢复码：${left} 个` })}
              </Text>
              <Action
                label={{ en: 'Replace recovery codes', zh: '重新生成恢复码' }}
                question={{ en: 'The old codes stop working.', zh: '旧的恢复码将失效。' }}
                submit={async () => reveal(await dataOf(api.POST('/users/me/second-factor/recovery-codes')))}
              />
              <Action
                isDestructive
                label={{ en: 'Turn off', zh: '关闭两步验证' }}
                question={{ en: 'Signing in will no longer ask for a code.', zh: '登录时将不再需要验证码。' }}
                submit={() => api.DELETE('/users/me/second-factor')}
              />
            </Group>
          ) : (
            <Setup />
          )
        }
      </Loaded>
    </Section>
  );
}

function Setup(): ReactNode {
  const [setup, setSetup] = useState<Schemas['SecondFactorSetup']>();
  if (!setup) {
    return (
      <Form
        label={{ en: 'Set up', zh: '开始设置' }}
        submit={async () => setSetup(await dataOf(api.POST('/users/me/second-factor')))}
      />
    );
  }
  return (
    <Stack maw="32rem" gap="xs">
      <Text size="sm">
        {t({
          en: 'Scan this with your authenticator, or copy the key into it.',
          zh: '请用验证器扫描二维码，或把密钥复制到验证器中。',
        })}
      </Text>
      <Image
        src={setup.image}
        w={180}
        h={180}
        bg="white"
        alt={t({ en: 'QR code for the authenticator', zh: '验证器二维码' })}
      />
      <Copyable setting={[null, setup.secret]} />
      <Anchor href={setup.uri} size="sm">
        {t({ en: 'Open in an authenticator on this device', zh: '用本机的验证器打开' })}
      </Anchor>
      <Form
        label={{ en: 'Turn on', zh: '开启' }}
        submit={async (values) =>
          reveal(
            await dataOf(
              api.POST('/users/me/second-factor/confirm', { body: { code: values.text('code').trim() } }),
            ),
          )
        }
      >
        <Field
          name="code"
          label={{ en: 'The code that it shows', zh: '验证器显示的验证码' }}
          inputMode="numeric"
          autoComplete="one-time-code"
          required
        />
      </Form>
    </Stack>
  );
}
