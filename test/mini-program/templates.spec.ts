import fc from 'fast-check';
import { MESSAGES, messageValues } from '../../src/mini-program/messages/message-values';
import { FILLINGS, messageTemplate } from '../../src/platform/config/message-template';
import { Settings } from '../../src/platform/config/settings';
import { obeysRule } from '../../src/sandbox/wechat/value-rules';
import { blankUser } from '../../src/users/blank-user';

const APP = { WECHAT_APP_ID: 'wx1', WECHAT_APP_SECRET: 'secret' };

test.each([
  [{ ...APP, WECHAT_TEMPLATE_DECISION: 'Ab3' }, "WECHAT_TEMPLATE_DECISION must be a template's id and then"],
  [{ ...APP, WECHAT_TEMPLATE_DECISION: 'thing1=subject thing2=note' }, "must be a template's id"],
  [{ ...APP, WECHAT_TEMPLATE_REMINDER: 'Ab3 amount1=tier' }, 'WECHAT_TEMPLATE_REMINDER must name fields'],
  [{ ...APP, WECHAT_TEMPLATE_REMINDER: 'Ab3 thing=subject' }, 'must name fields'],
  [{ ...APP, WECHAT_TEMPLATE_REMINDER: 'Ab3 constructor1=name' }, 'must name fields'],
  [{ ...APP, WECHAT_TEMPLATE_DECISION: 'Ab3 phrase2=note' }, 'must fill phrase2 with one of result'],
  [{ ...APP, WECHAT_TEMPLATE_DECISION: 'Ab3 thing1=note thing1=tier' }, 'must name each field once'],
  [{ ...APP, WECHAT_MESSAGE_PAGE: '/pages/home/index' }, 'WECHAT_MESSAGE_PAGE must be'],
  [{ ...APP, WECHAT_PUSH_TOKEN: 'token' }, 'WECHAT_PUSH_KEY is needed with WECHAT_PUSH_TOKEN'],
  [{ ...APP, WECHAT_PUSH_TOKEN: 'token', WECHAT_PUSH_KEY: 'A'.repeat(42) }, '43 characters'],
  [{ WECHAT_TEMPLATE_DECISION: 'Ab3 thing1=note' }, 'WECHAT_TEMPLATE_DECISION needs WECHAT_APP_ID'],
  [{ CONTENT_CHECKS: 'wechat' }, 'CONTENT_CHECKS needs WECHAT_APP_ID'],
])('a start is refused with %j', (environment, reason) => {
  expect(() => new Settings(environment)).toThrow(reason);
});

test("every field that a template may have gets a value within WeChat's rules", () => {
  const pairs = Object.entries(FILLINGS).flatMap(([kind, fillings]) =>
    fillings.map((filling, index) => `${kind}${index}=${filling}`),
  );
  const template = messageTemplate(`Ab3 ${pairs.join(', ')}`);
  const awkward = fc.constantFrom(...'梅a é\n\t\0🎓𠮷々⺀·\u200d\u2028\u3000', '\ud83c', '\udf93');
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: awkward, maxLength: 40, size: 'max' }),
  );
  const name = fc.option(text);
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(MESSAGES)),
      fc.record(
        { reason: text, tier: text, tierZh: text, date: fc.constantFrom('', '2027-01-15') },
        { requiredKeys: [] },
      ),
      fc.record({ name, surname: name, locale: fc.constantFrom('en', 'zh-CN', 'fr') }),
      (code, params, fields) => {
        const values = Object.entries(
          messageValues(template, code, params, { ...blankUser('en'), ...fields }),
        );
        expect(values).toHaveLength(pairs.length);
        expect(values.filter(([key, value]) => !obeysRule(key, value))).toEqual([]);
      },
    ),
    { seed: 1826, numRuns: 500 },
  );
});

test.each([
  ['thing1', '二'.repeat(21)],
  ['thing1', 'two\nlines'],
  ['thing1', ' '],
  ['name1', `Mei${'梅'.repeat(8)}`],
  ['phrase1', 'Done'],
  ['time1', '2027-01-15'],
  ['date1', 'soon'],
  ['character_string1', '编号'],
])('the rules that judge them refuse %s = %j', (key, value) => expect(obeysRule(key, value)).toBe(false));
