import { dictionary } from '@zxcvbn-ts/language-common';
import { IsString } from 'class-validator';
import { defineField, type FieldOptions, reports, wrongType } from '../../http/input/field';
import type { Fault } from '../../platform/errors/failure';
import { invalid } from '../../platform/errors/faults';
import { newToken } from '../../platform/ids';
import type { Params, Text } from '../../platform/translations/text';
import { fold } from '../../users/lookup-keys';

const SHORTEST = 6;
const LONGEST = 256;
const CLASSES = [/[a-z]/, /[A-Z]/, /\d/, /[^a-zA-Z\d]/];
const COMMON = new Set([
  ...dictionary['passwords-common'],
  // Common in China, and absent from that list.
  ...['woaini520', 'woaini1314', 'woaini123', 'wo123456', 'qq123456', 'a5201314', 'aini1314', 'aa5201314'],
]);

/** Whose password it is. Values of other types are passed over, as they have faults of their own. */
export type PasswordOwner = Partial<Record<'name' | 'surname' | 'username' | 'email', unknown>>;

function weak(rule: string, message: Text, params?: Params): Fault {
  return invalid(rule, message, { number: 4001, params });
}

export const weakPassword = weak('format', {
  en: 'Use three of: lower case, upper case, digits and symbols.',
  zh: '密码须包含小写字母、大写字母、数字、符号中的至少三类。',
});
const tooShort = weak(
  'length',
  { en: 'Use at least {min} characters.', zh: '密码至少需要 {min} 个字符。' },
  { min: SHORTEST },
);
const tooLong = weak(
  'length',
  { en: 'Use at most {max} characters.', zh: '密码最多 {max} 个字符。' },
  { max: LONGEST },
);
const personal = weak('exclusion', {
  en: 'The password holds "{word}", which is part of your name, username or address.',
  zh: '密码中含有“{word}”，它是你的姓名、用户名或邮箱名的一部分。',
});
const common = weak('exclusion', { en: 'This password is too commonly used.', zh: '此密码过于常见。' });

export const PASSWORD_HINT: Text = {
  en: `At least ${SHORTEST} characters, with three of: lower case, upper case, digits and symbols. Not your name.`,
  zh: `至少 ${SHORTEST} 个字符，包含小写字母、大写字母、数字、符号中的至少三类，且不含你的姓名。`,
};

export function passwordFaults(typed: string, owner: PasswordOwner): Fault[] {
  const password = typed.normalize('NFKC');
  const lower = fold(password);
  const length = [...password].length;
  if (length > LONGEST) return [tooLong];
  const word = personalWords(owner).find((one) => lower.includes(one));
  const broken: [boolean, Fault][] = [
    [length < SHORTEST, tooShort],
    [CLASSES.filter((pattern) => pattern.test(password)).length < 3, weakPassword],
    [word !== undefined, { ...personal, params: { word: word ?? '' } }],
    [COMMON.has(lower) || COMMON.has(lower.replace(/[!.?]+$/, '')), common],
  ];
  return broken.filter(([isBroken]) => isBroken).map(([, fault]) => fault);
}

export function generatePassword(owner: PasswordOwner): string {
  for (;;) {
    const password = newToken().replace(/[-_]/g, '').slice(0, 20);
    if (passwordFaults(password, owner).length === 0) return password;
  }
}

function personalWords({ name, surname, username, email }: PasswordOwner): string[] {
  const text = (value: unknown): string => (typeof value === 'string' ? value.slice(0, LONGEST) : '');
  // A Chinese full name is one word, though each of its halves is shorter than three characters.
  const sources = [
    text(name),
    text(surname),
    text(surname) + text(name),
    text(username),
    text(email).split('@')[0],
  ];
  const words = fold(sources.join(' ')).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  // "wang1999" also holds the word "wang".
  return words.flatMap((word) => [word, ...word.split(/\d+/)]).filter((word) => [...word].length >= 3);
}

/** A password being chosen. It is held to the policy along with the body's other fields. */
export function NewPasswordField(options: FieldOptions = {}): PropertyDecorator {
  const description = `${SHORTEST} to ${LONGEST} characters, of three classes; not your name, and not a common one.`;
  return defineField(
    { description, check: passwordFaults, isCheckedAgain: true, ...options },
    { schema: { type: String, format: 'password' }, validators: [IsString(reports(wrongType('string')))] },
  );
}
