import { preview, workbook } from '../support/import-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let admin;

beforeAll(async () => {
  admin = await api.admin();
  await admin.post('/tiers', { code: 'annual', name: 'Annual membership', nameZh: '年度会员', months: 12 });
  await admin.post('/tiers', { code: 'life', name: 'Life membership', nameZh: '终身会员' });
});

const csv = (text: string) => text.trim().replace(/^ +/gm, '');
const xlsx = (text: string) =>
  workbook({
    Sheet1: csv(text)
      .split('\n')
      .map((line) => line.split('|').map((value) => (value ? { value } : null))),
  });

interface Asked {
  about: string;
  answer: object;
}

/** Each person is `address|name|surname|membership|last day`, without the empty cells at the end. */
const LISTS: [string, string | Promise<Buffer>, string[], Asked?][] = [
  [
    'Google Forms',
    csv(`Timestamp,Username,Full name (as on your UCL ID card),Which department are you in?,Which membership would you like?,Can we email you about events?
      2026/09/28 10:14:03 am GMT+1,a@example.org,Ming Li,Economics,Annual membership,Yes
      2026/09/28 10:20:41 am GMT+1,b@example.org,Yutong Lin,Laws,Life membership,No`),
    ['a@example.org|Ming Li||annual', 'b@example.org|Yutong Lin||life'],
  ],
  [
    'Google Forms, in two languages',
    csv(`时间戳记,电子邮件地址,中文姓名 Chinese Name,微信号 WeChat ID,专业名称 Programme Name,是否已缴纳会费？Have you paid the membership fee?
      2026/09/28 上午10:14:03,a@example.org,王小雨,rain_01,Economics,是 Yes
      2026/09/28 上午10:15:09,b@example.org,李明,ming_02,Laws,否 No`),
    ['a@example.org|王小雨||member', 'b@example.org|李明'],
  ],
  [
    'Microsoft Forms, signed in',
    xlsx(`ID|Start time|Completion time|Email|Name|Last modified time|Year of study|Dietary requirements
      1|9/28/26 10:14:03|9/28/26 10:15:00|a@example.org|Ming Li||1|None
      2|9/28/26 11:14:03|9/28/26 11:15:00|b@example.org|Yutong Lin||2|Vegan`),
    ['a@example.org|Ming Li', 'b@example.org|Yutong Lin'],
  ],
  [
    'Microsoft Forms, anonymous and in Chinese',
    xlsx(`ID|开始时间|完成时间|电子邮件|名称|请问你的名字是？|请留下你的常用邮箱|你从哪里了解到学联？
      1|9/28/26 10:14:03|9/28/26 10:15:00|anonymous||王小雨|a@example.org|朋友
      2|9/28/26 11:14:03|9/28/26 11:15:00|anonymous||李明|b@example.org|公众号`),
    ['a@example.org|王小雨', 'b@example.org|李明'],
  ],
  [
    '问卷星',
    xlsx(`序号|提交答卷时间|所用时间|来源|来源详情|来自IP|1、您的姓名：|2、您的性别：|3、您的学校邮箱：|4、请选择会员类型：|5、推荐人姓名：|总分
      1|2026/9/28 10:14:03|65秒|微信|N/A|192.0.2.1(国外-英国)|王小雨|女|a@example.org|A.年度会员|(空)|0
      2|2026/9/28 10:16:03|80秒|微信|N/A|192.0.2.2(国外-英国)|李明|男|b@example.org|B.终身会员|王小雨|0`),
    ['a@example.org|王小雨||annual', 'b@example.org|李明||life'],
  ],
  [
    '腾讯文档',
    xlsx(`提交者（自动）|提交时间（自动）|姓名（必填）|邮箱（必填）|手机号（选填）|会员类别（必填）|付款截图（必填）
      小雨🌧|2026年9月28日 10:14|王小雨|a@example.org||年度会员|图片
      Ming|2026年9月28日 10:16|李明|b@example.org||终身会员|图片`),
    ['a@example.org|王小雨||annual', 'b@example.org|李明||life'],
  ],
  [
    '金数据',
    csv(`序号,姓名,邮箱,入会方案,微信昵称,微信OpenID,提交人,修改人,提交时间,修改时间,填写时长,填写设备,IP
      1,王小雨,a@example.org,年度会员,雨,o1,,,2026-09-28 10:14:03,2026-09-28 10:14:03,1分5秒,iPhone,192.0.2.1
      2,李明,b@example.org,终身会员,明,o2,,,2026-09-28 10:16:03,2026-09-28 10:16:03,50秒,Android,192.0.2.2`),
    ['a@example.org|王小雨||annual', 'b@example.org|李明||life'],
  ],
  [
    'Eventbrite, with one buyer for two',
    csv(`Order ID,Order date,Attendee first name,Attendee last name,Attendee email,Buyer first name,Buyer last name,Buyer email,Event name,Event end date,Ticket type,Ticket tier
      1001,2026-09-28 10:14:03,Ming,Li,a@example.org,Ming,Li,a@example.org,Welcome dinner,2036-10-03,General Admission,Early bird
      1001,2026-09-28 10:14:03,Yutong,Lin,b@example.org,Ming,Li,a@example.org,Welcome dinner,2036-10-03,General Admission,Early bird`),
    ['a@example.org|Ming|Li', 'b@example.org|Yutong|Lin'],
  ],
  [
    'Typeform',
    csv(`#,"First things first, what's your first name?","Thanks, {{field:01a}}! And your last name?",What's the best email to reach you on?,Response Type,Start Date (UTC),Submit Date (UTC),Network ID,Tags,Ending
      k2j4h5,Ming,Li,a@example.org,completed,2026-09-28 10:14:03,2026-09-28 10:15:03,9f1c,,Thanks!
      p0o9i8,Yutong,Lin,b@example.org,completed,2026-09-28 10:24:03,2026-09-28 10:25:03,7d2e,,Thanks!`),
    ['a@example.org|Ming|Li', 'b@example.org|Yutong|Lin'],
  ],
  [
    'SurveyMonkey',
    csv(`Respondent ID,Collector ID,Start Date,End Date,IP Address,Email Address,First Name,Last Name,Custom Data 1,Your contact details,,,Are you a member?
      ,,,,,,,,,Name,Company,Email Address,Response
      1180001,4300,09/28/2026 10:14:03 AM,09/28/2026 10:15:03 AM,192.0.2.1,,,,,Ming Li,,a@example.org,Yes
      1180002,4300,09/28/2026 10:24:03 AM,09/28/2026 10:25:03 AM,192.0.2.2,,,,,Yutong Lin,,b@example.org,No`),
    ['a@example.org|Ming Li||member', 'b@example.org|Yutong Lin'],
  ],
  [
    'Qualtrics',
    csv(`StartDate,EndDate,Status,Finished,ResponseId,RecipientLastName,RecipientFirstName,RecipientEmail,Q1,Q2
      Start Date,End Date,Response Type,Finished,Response ID,Recipient Last Name,Recipient First Name,Recipient Email,What is your full name?,What is your email address?
      "{""ImportId"":""startDate""}","{""ImportId"":""endDate""}","{""ImportId"":""status""}","{""ImportId"":""finished""}","{""ImportId"":""_recordId""}","{""ImportId"":""recipientLastName""}","{""ImportId"":""recipientFirstName""}","{""ImportId"":""recipientEmail""}","{""ImportId"":""QID1_TEXT""}","{""ImportId"":""QID2_TEXT""}"
      2026-09-28 10:14:03,2026-09-28 10:15:03,IP Address,True,R_1a,,,,Ming Li,a@example.org
      2026-09-28 10:24:03,2026-09-28 10:25:03,IP Address,True,R_2b,,,,Yutong Lin,b@example.org`),
    ['a@example.org|Ming Li', 'b@example.org|Yutong Lin'],
  ],
  [
    'Jotform',
    csv(`Submission Date,Name - First Name,Name - Last Name,E-mail,Next of Kin - First Name,Next of Kin - Last Name,Next of Kin E-mail,Membership Type,Submission ID
      "Sep 28, 2026",Ming,Li,a@example.org,Hua,Li,kin1@example.org,Annual membership (£10),6001
      "Sep 28, 2026",Yutong,Lin,b@example.org,Fang,Zhou,kin2@example.org,Life membership (£25),6002`),
    ['a@example.org|Ming|Li|annual', 'b@example.org|Yutong|Lin|life'],
  ],
  [
    "a students' union's sales report",
    csv(`Product purchasers report
      Generated 28/09/2026 10:14

      product_name,transaction_id,purchaser,card_number,shop_name,qty,purchase_date,purchaser_email,membership_expiry_date
      Annual membership,31001,"LI, Ming",900001,Website,1,Mon 28 Sep 2026 10:14,a@example.org,31/07/2037
      Annual membership,31002,"LIN, Yutong",900002,Website,1,Mon 28 Sep 2026 10:24,b@example.org,31/07/2037`),
    ['a@example.org|LI, Ming||annual|2037-07-31', 'b@example.org|LIN, Yutong||annual|2037-07-31'],
    {
      about: 'purchaser_email',
      answer: { email: 'purchaser_email', name: 'purchaser', tier: 'product_name' },
    },
  ],
  [
    "a treasurer's sheet, with a title and a total",
    xlsx(`2036-37 学年会员缴费登记表
      编号|名字|联系方式|缴费状态|金额|会员到期日|经手人|备注
      1|王小雨|a@example.org|已缴费|10|2037.9.30|陈安|
      2|李明|b@example.org|未缴费||2037.9.30|陈安|下周补
      合计||||10`),
    ['a@example.org|王小雨||member|2037-09-30', 'b@example.org|李明'],
  ],
  [
    'a sheet with ticks',
    csv(`Who,Mail,Paid?,Good until
      Ming Li,a@example.org,✓,30 Sept 2037
      Yutong Lin,b@example.org,✗,`),
    ['a@example.org|Ming Li||member|2037-09-30', 'b@example.org|Yutong Lin'],
  ],
  [
    'traditional characters',
    csv(`時間戳記,姓氏,名字,電郵地址,會籍類別,會籍屆滿日期,緊急聯絡人電郵
      2026/9/28 上午 10:14:03,葉,傑,a@example.org,annual,2037年9月30日,kin1@example.org
      2026/9/28 上午 10:24:03,羅,曉,b@example.org,annual,2037年9月30日,kin2@example.org`),
    ['a@example.org|傑|葉|annual|2037-09-30', 'b@example.org|曉|羅|annual|2037-09-30'],
  ],
  [
    'two rows of headers, the parent first',
    xlsx(`家长信息||学生信息||会员|
      姓名|邮箱|姓名|邮箱|类型|到期
      王建国|kin1@example.org|王小雨|a@example.org|年度会员|2037-09-30
      李华|kin2@example.org|李明|b@example.org|年度会员|2037-09-30`),
    ['a@example.org|王小雨||annual|2037-09-30', 'b@example.org|李明||annual|2037-09-30'],
  ],
  [
    'two rows of headers, in English',
    xlsx(`Name||Contact||Membership||Visa
      First|Last|Email|Phone|From|To|Expiry date
      Ming|Li|a@example.org||2036-10-01|2037-09-30|2039-01-31
      Yutong|Lin|b@example.org||2036-10-01|2037-09-30|2040-01-31`),
    ['a@example.org|Ming|Li|member|2037-09-30', 'b@example.org|Yutong|Lin|member|2037-09-30'],
  ],
  [
    'a mailing tool',
    csv(`Email Address,First Name,Last Name,MEMBER_RATING,OPTIN_TIME,CONFIRM_TIME,LAST_CHANGED,LEID,TAGS
      a@example.org,Ming,Li,2,2026-09-28 10:14:03,2026-09-28 10:14:03,2026-09-28 10:14:03,501,freshers
      b@example.org,Yutong,Lin,4,2026-09-28 10:24:03,2026-09-28 10:24:03,2026-09-28 10:24:03,502,freshers`),
    ['a@example.org|Ming|Li', 'b@example.org|Yutong|Lin'],
  ],
  [
    'a sheet with a status, saved with semicolons',
    csv(`Student no.;Forename(s);Family name;Preferred name;Uni e-mail;Degree level;Membership status;Member since;Passport expiry
      26000001;Ming;Li;Mike;a@example.org;Undergraduate;Active;2025-10-01;2039-01-31
      26000002;Yutong;Lin;Tina;b@example.org;Postgraduate;Expired;2023-10-01;2040-01-31`),
    ['a@example.org|Ming|Li|member', 'b@example.org|Yutong|Lin'],
  ],
];

const lineOf = ({ email, name, surname, member, tier, expiresAt }) =>
  [email, name, surname, member ? (tier ?? 'member') : '', member ? expiresAt?.slice(0, 10) : '']
    .join('|')
    .replace(/\|+$/, '');

it.each(LISTS.map(([title, file, people, asked]) => ({ title, file, people, asked })))(
  'reads $title',
  async ({ file, people, asked }) => {
    if (asked) expect((await preview(admin, await file)).error.message).toContain(`"${asked.about}"`);
    const { data, error } = await preview(
      admin,
      await file,
      asked && { columns: JSON.stringify(asked.answer) },
    );
    expect(error?.message).toBeUndefined();
    const codeOf = async (tier) =>
      tier && ((await admin.get(`/tiers/${encodeURIComponent(tier)}`)).data?.code ?? tier);
    const read = await Promise.all(
      data.sample.map(async (row) => lineOf({ ...row, tier: await codeOf(row.tier) })),
    );
    expect(read).toEqual(people);
  },
);
