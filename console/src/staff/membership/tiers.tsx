import { Anchor, Group, NativeSelect, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api } from '../../api/client';
import type { Schemas } from '../../api/types';
import { WORDS } from '../../labels';
import { t } from '../../language';
import { Action } from '../../parts/action';
import { Choice, Field, LongField, optionsOf, Tick } from '../../parts/fields';
import type { Values } from '../../parts/form';
import { Aside, Section, Tag } from '../../parts/layout';
import { Loaded } from '../../parts/loaded';
import { Rows } from '../../parts/rows';
import { nameOf, priceOf, termOf, type Tier, tierOptions, useTiers } from '../../parts/tiers';

const TERM = { en: 'Term', zh: '期限' };
const PRICE = { en: 'Price', zh: '会费' };
const LISTED = { en: 'Offered to members', zh: '开放申请' };
const TERMS = {
  months: { en: 'In months', zh: '按月计算' },
  endsOn: { en: 'A fixed day', zh: '固定到期日' },
  life: { en: 'For life', zh: '终身' },
};

export function Tiers(): ReactNode {
  return (
    <Section
      lead={{
        en: 'The kinds of membership, and how to pay for each.',
        zh: '设置各类会员的期限、会费和付款方式。',
      }}
      actions={
        <Action
          isPrimary
          isWide
          label={{ en: 'Add a tier', zh: '添加会员类型' }}
          confirm={WORDS.save}
          done={WORDS.saved}
          submit={(values) =>
            api.POST('/tiers', { body: { code: values.text('code'), ...detailsOf(values) } })
          }
        >
          <Field
            name="code"
            label={{ en: 'Code', zh: '代码' }}
            hint={{ en: 'What programs see. It cannot be changed.', zh: '供程序识别，创建后不能修改。' }}
            autoCapitalize="none"
            required
          />
          <TierFields />
        </Action>
      }
    >
      <Loaded query={useTiers()}>
        {(tiers) => (
          <Rows
            rows={tiers.map((tier) => ({ ...tier, id: tier.code }))}
            empty={{ en: 'There is no tier yet.', zh: '还没有会员类型。' }}
            columns={[
              [
                WORDS.title,
                (tier) => (
                  <>
                    <Anchor
                      size="sm"
                      fw={600}
                      href={`#/members?membershipTier=${encodeURIComponent(tier.code)}`}
                    >
                      {t(nameOf(tier))}
                    </Anchor>
                    <Aside>{[...new Set([tier.code, ...tier.aliases])].join(t(WORDS.comma))}</Aside>
                  </>
                ),
              ],
              [TERM, termOf],
              [PRICE, priceOf],
              [
                LISTED,
                ({ listed }) => (
                  <Tag tone={listed ? 'good' : undefined}>{t(listed ? WORDS.yes : WORDS.no)}</Tag>
                ),
              ],
              [
                WORDS.actions,
                (tier) => <TierActions tier={tier} others={tiers.filter(({ code }) => code !== tier.code)} />,
              ],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

function TierActions({ tier, others }: { tier: Tier; others: Tier[] }): ReactNode {
  const params = { path: { code: tier.code } };
  const name = t(nameOf(tier));
  return (
    <Group gap="xs">
      <Action
        isWide
        label={WORDS.edit}
        confirm={WORDS.save}
        done={WORDS.saved}
        submit={(values) => api.PATCH('/tiers/{code}', { params, body: detailsOf(values) })}
      >
        <TierFields tier={tier} />
      </Action>
      {others.length > 0 && (
        <Action
          label={{ en: 'Fold', zh: '合并' }}
          question={{
            en: `Everyone with "${name}" moves to the other tier and keeps their dates. Its names go on working as aliases. This cannot be undone.`,
            zh: `“${name}”的会员将全部转入所选类型，到期日不变；原名称会保留为别名。此操作无法撤销。`,
          }}
          done={{ en: 'The tiers are now one.', zh: '已合并。' }}
          submit={(values) => api.POST('/tiers/{code}/fold', { params, body: { into: values.text('into') } })}
        >
          <Choice name="into" label={{ en: 'Into', zh: '并入' }} options={tierOptions(others)} />
        </Action>
      )}
      <Action
        isDestructive
        label={WORDS.delete}
        question={{
          en: `"${name}" can be deleted only if nobody has it.`,
          zh: `只有在没有任何会员时，才能删除“${name}”。`,
        }}
        submit={() => api.DELETE('/tiers/{code}', { params })}
      />
    </Group>
  );
}

function TierFields({ tier }: { tier?: Tier }): ReactNode {
  const [term, setTerm] = useState(!tier || tier.months ? 'months' : tier.endsOn ? 'endsOn' : 'life');
  return (
    <>
      <SimpleGrid cols={2} spacing="sm" style={{ alignItems: 'end' }}>
        <Field name="nameZh" label={{ en: 'Name in Chinese', zh: '中文名称' }} initial={tier?.nameZh} />
        <Field name="name" label={{ en: 'Name in English', zh: '英文名称' }} initial={tier?.name} required />
        <NativeSelect
          label={t(TERM)}
          data={optionsOf(TERMS)}
          value={term}
          onChange={(event) => setTerm(event.currentTarget.value)}
        />
        {term === 'months' && (
          <Field
            name="months"
            type="number"
            min={1}
            label={{ en: 'Months', zh: '月数' }}
            initial={String(tier?.months ?? 12)}
            required
          />
        )}
        {term === 'endsOn' && (
          <Field
            name="endsOn"
            label={{ en: 'Month and day', zh: '到期日（月-日）' }}
            placeholder="09-30"
            pattern="\d\d-\d\d"
            initial={tier?.endsOn}
            required
          />
        )}
      </SimpleGrid>
      <Field
        name="price"
        label={PRICE}
        hint={{ en: 'Pounds, or any text. It is only shown.', zh: '填写英镑金额或任意文字，仅用于展示。' }}
        initial={tier?.price?.toString()}
      />
      <LongField
        name="instructionsZh"
        label={{ en: 'How to pay, in Chinese', zh: '付款方式（中文）' }}
        initial={tier?.instructionsZh}
      />
      <LongField
        name="instructions"
        label={{ en: 'How to pay, in English', zh: '付款方式（英文）' }}
        initial={tier?.instructions}
      />
      <LongField
        name="aliases"
        label={{ en: 'Other names that lists may use', zh: '别名（名单中可能使用的其他名称）' }}
        hint={WORDS.oneALine}
        initial={tier?.aliases.join('\n')}
      />
      <Tick name="listed" label={LISTED} initial={tier?.listed ?? true} />
    </>
  );
}

function detailsOf(values: Values): Schemas['TierChanges'] {
  const text = (name: string): string | null => values.text(name).trim() || null;
  const price = text('price');
  return {
    name: values.text('name'),
    nameZh: text('nameZh'),
    aliases: values
      .text('aliases')
      .split('\n')
      .map((alias) => alias.trim())
      .filter(Boolean),
    price: price && /^\d+(?:\.\d+)?$/.test(price) ? Number(price) : price,
    instructions: text('instructions'),
    instructionsZh: text('instructionsZh'),
    listed: values.has('listed'),
    months: Number(text('months')) || null,
    endsOn: text('endsOn'),
  };
}
