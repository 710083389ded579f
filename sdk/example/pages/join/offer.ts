import type { Tier } from 'uclcssa-sdk';
import { say } from '../../shared/language';
import { shortDate } from '../../shared/london';

/** A tier in the user's language. */
export interface Offer {
  code: string;
  name: string;
  price: string;
  term: string;
  instructions: string;
}

const ASK = say('Ask the committee how to pay.', '付款方式请咨询工作人员。');

export function offerOf(tier: Tier): Offer {
  const { code, name, nameZh, instructions, instructionsZh } = tier;
  return {
    code,
    name: say(name, nameZh ?? name),
    price: priceOf(tier),
    term: termOf(tier),
    instructions: say(instructions ?? instructionsZh, instructionsZh ?? instructions) ?? ASK,
  };
}

function priceOf({ price }: Tier): string {
  if (typeof price !== 'number') return price ?? '';
  return price === 0 ? say('Free', '免费') : `£${Number.isInteger(price) ? price : price.toFixed(2)}`;
}

function termOf({ months, endsOn }: Tier): string {
  if (endsOn) return say(`Until ${shortDate(endsOn)}`, `有效期至${shortDate(endsOn)}`);
  if (months) return say(months === 1 ? '1 month' : `${months} months`, `有效期 ${months} 个月`);
  return say('For life', '长期有效');
}
