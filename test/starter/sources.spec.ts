import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import wcc from 'miniprogram-compiler/src/wcc';
import wcsc from 'miniprogram-compiler/src/wcsc';
import { fullName } from '../../src/users/user.entity';
import { scratchFolder } from '../support/resources';
import { bareRequire } from '../support/sdk-steps';
import { build, describeWithCompiler, STARTER } from './build';
import { Phone } from './phone';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);
const PAGES: string[] = JSON.parse(read(STARTER, 'app.json')).pages;
const TAGS = 'block button form icon image include input label navigator radio radio-group text view'.split(
  ' ',
);

async function loaded(path: string, language = 'en') {
  const { sdk, root } = await build();
  const wx = Object.assign(new Phone(undefined!, ''), { language });
  let page;
  const exports = bareRequire(sdk, { wx, Page: (given) => (page = given) })(join(root, path));
  return page ?? exports;
}

describeWithCompiler("WeChat's compilers", () => {
  const templates = (root) => wcc(root, [...PAGES, 'shared/state'], []);
  const styles = (root) => {
    const own = PAGES.filter((page) => existsSync(join(root, `${page}.wxss`)));
    const compiled = wcsc(root, ['app', 'weui', ...own], { maxBuffer: 1e7 });
    if (compiled instanceof Error) throw compiled;
    return compiled;
  };

  test('accept every page and style sheet', async () => {
    const { root } = await build();
    const compiled = templates(root);
    expect(PAGES.filter((page) => !compiled.includes(`${page}.wxml`))).toEqual([]);
    expect(Object.values(styles(root)).join()).toContain('weui-btn_primary');
  });

  test('would refuse a broken one', async () => {
    const root = scratchFolder();
    cpSync((await build()).root, root, { recursive: true });
    writeFileSync(join(root, 'pages/card/index.wxml'), '<view>{{card?.name}}</view>');
    writeFileSync(join(root, 'pages/card/index.wxss'), '.card { color: red; } }{');
    expect(() => templates(root)).toThrow('pages/card/index.wxml');
    expect(() => styles(root)).toThrow('pages/card/index.wxss');
  });
});

// The compilers let all of these pass.
test.each(PAGES)('%s names only tags, handlers, texts, classes and pages that exist', async (route) => {
  const [{ root }, page] = [await build(), await loaded(route)];
  const template = read(root, `${route}.wxml`) + read(root, 'shared/state.wxml');
  const own = existsSync(join(root, `${route}.wxss`)) ? read(root, `${route}.wxss`) : '';
  const classes = new Set(matches(read(root, 'weui.wxss') + read(root, 'app.wxss') + own, /\.([\w-]+)/g));
  const used = matches(template, / class="([^"]*)"/g).flatMap((list) =>
    list.replace(/\S*{{.*?}}/g, '').split(' '),
  );
  expect([
    ...matches(template, /<([\w-]+)/g).filter((tag) => !TAGS.includes(tag)),
    ...matches(template, / bind\w+="(\w+)"/g).filter((handler) => typeof page[handler] !== 'function'),
    ...matches(template, /\bt\.(\w+)/g).filter((key) => !page.data.t[key]),
    ...matches(template, /\bwords\.(\w+)/g).filter((key) => !page.data.words[key]),
    ...matches(template, / url="\/([\w/-]+)["?]/g).filter((target) => !PAGES.includes(target)),
    ...used.filter((name) => name && !classes.has(name)),
  ]).toEqual([]);
});

test.each(PAGES)('%s has each text in English and in Chinese', async (route) => {
  const textsIn = async (language) => {
    const { t, words } = (await loaded(route, language)).data;
    return Object.values({ ...words, ...t })
      .filter(Boolean)
      .map((text) => JSON.stringify(text));
  };
  expect((await textsIn('zh_TW')).filter((text) => !/\p{Script=Han}/u.test(text))).toEqual([]);
  expect((await textsIn('fr')).filter((text) => /\p{Script=Han}/u.test(text))).toEqual([]);
});

test("its London clock is Luxon's, around each change of the clocks and between them", async () => {
  const { dayOf, clockOf, mondayOf } = await loaded('shared/london');
  const nearAChange = fc
    .record({
      year: fc.integer({ min: 2000, max: 2060 }),
      month: fc.constantFrom(3, 10),
      day: fc.integer({ min: 24, max: 31 }),
      hour: fc.nat(1),
      minute: fc.constantFrom(0, 59),
    })
    .map((parts) => DateTime.fromObject(parts, { zone: 'utc' }).toMillis());
  const agrees = (time: number) => {
    const there = DateTime.fromMillis(time, { zone: 'Europe/London' });
    const expected = [there.toISODate(), there.toFormat('HH:mm'), there.startOf('week').toISODate()];
    expect([dayOf(time), clockOf(time), mondayOf(dayOf(time))]).toEqual(expected);
  };
  fc.assert(fc.property(fc.oneof(nearAChange, fc.integer({ min: 1e12, max: 3e12 })), agrees), {
    seed: 18,
    numRuns: 400,
  });
});

test.each([
  ['小雨', '王'],
  ['𠮷', '欧阳'],
  ['Mei', 'Li'],
  ['Amy', '王'],
  [null, '王'],
  ['小雨', null],
])('it writes %s and %s as the server does', async (name, surname) => {
  expect((await loaded('shared/account')).fullName({ name, surname })).toBe(fullName({ name, surname }));
});

test('it installs the WeUI that is tested here', () => {
  const versionIn = (folder) => JSON.parse(read(folder, 'package.json')).devDependencies['weui-wxss'];
  expect(versionIn(STARTER)).toBe(versionIn(join(__dirname, '../..')));
});
