const DATE = String.raw`\d{4}(?:-\d\d?-\d\d?|年\d\d?月\d\d?日)`;
const TIME = String.raw`(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d)?`;
const range = (one: string): RegExp => new RegExp(`^${one}(?: ?~ ?${one})?$`);

/** Where WeChat does not say how it counts, these count UTF-16 units, which is strictest. */
const RULES: Readonly<Record<string, RegExp>> = {
  thing: /^.{1,20}$/,
  number: /^(?=.{1,32}$)\d+(?:\.\d+)?$/,
  letter: /^[A-Za-z]{1,32}$/,
  symbol: /^[!-/:-@[-`{-~]{1,5}$/,
  character_string: /^[!-~]{1,32}$/,
  time: range(`(?:${DATE} )?${TIME}`),
  date: range(`${DATE}(?: ${TIME})?`),
  amount: /^[¥￥$£€]?\d{1,10}(?:\.\d\d?)?元?$/,
  phone_number: /^[\d+() -]{1,17}$/,
  name: /^(?:[A-Za-z .'-]{1,20}|[\u3400-\u9fffA-Za-z ·]{1,10})$/,
  phrase: /^[\u3400-\u9fff]{1,5}$/,
};

/** Whether WeChat takes `value` for a template's field, such as `thing1`. */
export function obeysRule(key: string, value: unknown): value is string {
  return (
    typeof value === 'string' &&
    value.trim() !== '' &&
    !/[\p{Cc}\p{Cs}]/u.test(value) &&
    Boolean(RULES[key.replace(/\d+$/, '')]?.test(value))
  );
}
