import { fold } from '../../../users/lookup-keys';

export const LIST_FIELDS = ['id', 'email', 'name', 'surname', 'member', 'tier', 'expiresAt'] as const;
export type ColumnField = (typeof LIST_FIELDS)[number];

/** `paid` can only withhold a membership, since it may be a ticket that was paid for. */
export type Nuance = 'given' | 'whole' | 'paid';

export interface Meaning {
  readonly field?: ColumnField;
  /** Of several columns for one field, the lowest is used. */
  readonly rank: number;
  readonly nuance?: Nuance;
  /** `doubtful`: other words may change what it means. `foreign`: they say that it is someone or something else's. */
  readonly trust: 'sure' | 'doubtful' | 'foreign';
}

/** Latin words must stand alone. Chinese has no spaces. */
const words = (latin: string, han: string): RegExp => new RegExp(`\\b(?:${latin})\\b|${han}`, 'g');

/** Tried in order, and each takes its words out of the header. */
const KEYWORDS: readonly (readonly [RegExp, ColumnField, number, Nuance?])[] = [
  [
    words(
      'e ?mail(?: ?address)?|mail(?: address|box)?',
      '(?:电子)?(?:邮箱|邮件|信箱)(?:地址)?|电邮(?:地址)?',
    ),
    'email',
    0,
  ],
  [
    words(
      'expir(?:y|es|ation|e)(?: ?(?:date|on|at))?|(?:valid|good) ?(?:until|till|to|through)|end ?date|(?:paid|member(?:ship)?) (?:until|ends?|to$)|^until$',
      '(?:到期|届满|期满)(?:日期?|时间)?|有效期限?[至到]?|(?:过期|截止|失效)(?:时间|日期?)',
    ),
    'expiresAt',
    0,
  ],
  [
    words(
      '(?:member(?:ship)? ?)?tier|member(?:ship)? ?(?:type|level|plan|category|option)|(?:type|kind|level) of membership',
      '(?:会员|会籍)的?(?:等级|类型|级别|类别|种类)|等级|哪种会员',
    ),
    'tier',
    0,
  ],
  [words('(?:first|given) ?names?|forenames?|^first$', '(?<![姓文全户])名(?![字称单])'), 'name', 0, 'given'],
  [words('(?:last|family|sur) ?name|^last$', '姓氏|姓(?!名)'), 'surname', 0],
  [words('chinese ?name|name in chinese', '中文(?:姓名|名字?)'), 'name', 2, 'whole'],
  [words('full ?name|member ?name', '姓名|全名'), 'name', 1, 'whole'],
  [words('name|^who$', '名字|英文名|称呼'), 'name', 1],
  [/^(?:(?:account|user) ?|账号 ?)?id$/g, 'id', 0],
  [
    words('paid|payment(?: status)?', '已?(?:缴费|缴纳|付款|付费|支付|交费)(?:状态|情况)?|已[缴交付]'),
    'member',
    1,
    'paid',
  ],
];
const MEMBERSHIP = words('member(?:ship)?', '会员|会籍|入会');

/** Words that make a column someone else's. */
const OTHER_PEOPLE = words(
  'emergency|next of kin|parents?|guardians?|mother|father|mum|mom|dad|spouse|partner|friends?|guests?|plus one|companion|referr?(?:er|al|ed|ee)|buyer|purchaser|payer|billing|organi[sz]er|host|tutor|supervisor|landlord|staff|officer|volunteer|sender|(?:created|modified|added|approved) by',
  '紧急|家长|家属|亲属|父|母|监护|配偶|朋友|好友|同伴|同行|同学|室友|推荐|介绍|邀请人|联系人|负责人|经办|收款|付款人|购买人|导师|房东',
);
/** Words that make a name, a date or a payment something else's. */
const OTHER_THINGS = words(
  'user ?name|user|nick ?name|wechat|instagram|event|course|programme|degree|department|college|school|university|company|team|society|file|product|ticket|visa|passport|brp|card|bank|ucl',
  '用户|昵称|微信|活动|课程|专业|学院|学校|院系|公司|部门|签证|护照|证件|银行|学生卡|报名|签名|英语',
);
/** Which of someone's own addresses it is, in the order of preference after a plain one. */
const MAILBOXES = [
  words('ucl|university|uni|school|college|student|institutional', '学校|学生|大学'),
  words(
    'personal|private|home|contact|preferred|primary|other|alternat(?:iv)?e|secondary|backup|confirm|repeat|verify|again',
    '个人|私人|联系|联络|常用|备用|其他|确认|再次',
  ),
];
const FILLER = words(
  'what|which|is|s|are|you|your|my|the|a|an|of|in|as|do|did|does|have|would|please|enter|provide|type|give|tell|us|and|best|(?:to )?(?:reach|contact) you(?: on| at)?|select|choose|here|current|currently|legal|real|valid|required|optional|attendee|student|applicant|participant|respondent|recipient|english|pinyin|uclcssa|cssa|status|fees?|date|yes|no|y|n|or|[dmy]{2,4}|(?:open ended )?response',
  '请问|请|填写|输入|留下|提供|选择|您|你|本人|学生|申请人|的|是否|是|否|为|什么|真实|必填|选填|英文|拼音|学联|吗|已经?|会费|状态|资格|[单多]选题?|填空题?',
);

const TRADITIONAL =
  '郵電會員類級別種過時間號緊聯絡屬親監護薦紹請負責經辦購買導師東戶暱稱動課專業學簽證銀報語個備確認問寫輸選擇實為麼嗎費繳納狀態況資單題賬帳長歸屆滿終榮譽';
const SIMPLIFIED =
  '邮电会员类级别种过时间号紧联络属亲监护荐绍请负责经办购买导师东户昵称动课专业学签证银报语个备确认问写输选择实为么吗费缴纳状态况资单题账账长归届满终荣誉';

/** The chat before a question, and the "Name -" before the part of one. */
const LEAD_IN =
  /^.*[,.!] (?=(?:what(?:['’]s| is)|and) your )|^(?:full )?name ?[-:/] ?(?=(?:first|last)(?: name)?$)/;

/** Of the characters that headers and tiers use. */
export function simplified(text: string): string {
  return text.replace(
    /\p{Script=Han}/gu,
    (character) => SIMPLIFIED[TRADITIONAL.indexOf(character)] ?? character,
  );
}

function plain(header: string): string {
  return simplified(fold(header.replace(/(?<=[a-z])(?=[A-Z])|(?<=UCL)(?=[A-Za-z])/g, ' ')))
    .replace(/^\W*(?:q(?:uestion)? ?|第)?\d+(?:[._]\d+)?题?\s*[.、:)_-]?/, '')
    .replace(LEAD_IN, '');
}

const spaced = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();
const has = (pattern: RegExp, text: string): boolean => text.search(pattern) >= 0;

/** What a header says of its column, by its words: the ones that name a field, and whether any others are left. */
export function meaningOf(header: string): Meaning {
  if (header.length > 300) return { rank: 0, trust: 'doubtful' };
  const whole = plain(header);
  // A long aside, in brackets or after the question, is an instruction. A short one qualifies.
  const main = spaced(
    whole.replace(/[([【][^)\]】]*[)\]】]?|(?<=[?\n]).+/gs, (aside) =>
      /(?:\S+\s+){3}|\p{Script=Han}{6}|@/u.test(aside) ? ' ' : aside,
    ),
  );
  let rest = main;
  const named = KEYWORDS.filter(([pattern]) => rest !== (rest = rest.replace(pattern, ' ')));
  const [, field = has(MEMBERSHIP, rest) ? 'tier' : undefined, rank = 1, nuance] = named[0] ?? [];
  const mailbox = field === 'email' ? MAILBOXES.findLastIndex((pattern) => has(pattern, rest)) + 1 : 0;
  if (field === 'email') for (const pattern of MAILBOXES) rest = rest.replace(pattern, ' ');
  if (has(OTHER_PEOPLE, spaced(whole)) || (field && field !== 'email' && has(OTHER_THINGS, rest)))
    return { field, rank, trust: 'foreign' };

  // "First and last name" and "Name (first, last)" are whole names.
  if (/\bfirst\b.*\b(?:last|surname)\b|\bname (?:and )?surname\b|姓和名/.test(main) && /name|名/.test(main))
    return { field: 'name', rank: 1, nuance: 'whole', trust: 'sure' };
  const isAgreed = named.every(([, other]) => other === field);
  const isClean = !/\p{L}/u.test(rest.replace(MEMBERSHIP, ' ').replace(FILLER, ' '));
  const isFee = nuance === 'paid' && (has(MEMBERSHIP, rest) || rest.includes('会费'));
  const isTranslated = field === 'name' && /english|pinyin|英文|拼音/.test(main);
  return {
    field,
    rank: rank + mailbox + (isTranslated ? 2 : 0),
    nuance: isFee ? undefined : nuance,
    trust: field && isAgreed && isClean ? 'sure' : 'doubtful',
  };
}
