import { Alert, Radio, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api } from '../api/client';
import type { User } from '../api/types';
import { WORDS } from '../labels';
import { t } from '../language';
import { Action } from '../parts/action';
import { Field } from '../parts/fields';
import { Loaded } from '../parts/loaded';
import { nameOf, priceOf, termOf, type Tier, useTiers } from '../parts/tiers';

export function Join({ me }: { me: User }): ReactNode {
  const own = me.membership?.tier;
  return (
    <Action
      isPrimary
      label={own ? { en: 'Renew', zh: '续费' } : { en: 'Apply for membership', zh: '申请入会' }}
      confirm={{ en: 'Send', zh: '提交' }}
      done={{ en: 'Staff will look at your request.', zh: '申请已提交，请等待工作人员审批。' }}
      submit={(values) =>
        api.POST('/requests', {
          body: {
            type: 'upgrade',
            tier: values.text('tier') || 'standard',
            note: values.text('note') || null,
          },
        })
      }
    >
      <Loaded query={useTiers()}>
        {(tiers) => <Offer tiers={tiers.filter(({ listed }) => listed)} own={own} />}
      </Loaded>
      <Field
        name="note"
        label={{ en: 'Payment reference', zh: '付款备注' }}
        hint={{
          en: 'Whatever lets staff find your payment.',
          zh: '例如转账附言或订单号，便于工作人员核对。',
        }}
      />
    </Action>
  );
}

function Offer({ tiers, own }: { tiers: Tier[]; own?: string }): ReactNode {
  const [code, setCode] = useState(own);
  const chosen = tiers.find((tier) => tier.code === code) ?? tiers[0];
  // With nothing on offer there is nothing to choose, and staff settle the tier.
  if (!chosen) return <input type="hidden" name="tier" value={own ?? ''} />;
  const { instructions, instructionsZh } = chosen;
  const howToPay = t({ en: instructions ?? instructionsZh ?? '', zh: instructionsZh ?? instructions ?? '' });
  return (
    <>
      <Radio.Group name="tier" label={t(WORDS.tier)} value={chosen.code} onChange={setCode}>
        <Stack gap="xs" mt={4}>
          {tiers.map((tier) => (
            <Radio
              key={tier.code}
              value={tier.code}
              label={t(nameOf(tier))}
              description={[priceOf(tier), termOf(tier)].filter(Boolean).join(' · ')}
            />
          ))}
        </Stack>
      </Radio.Group>
      {howToPay && (
        <Alert
          role="note"
          title={t({ en: 'How to pay', zh: '付款方式' })}
          style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}
        >
          {howToPay}
        </Alert>
      )}
    </>
  );
}
