import { invalid } from '../platform/errors/faults';

/** Alphabets that share the shapes of their letters. */
const ALPHABETS = [
  /\p{sc=Latin}/u,
  /\p{sc=Cyrillic}/u,
  /\p{sc=Greek}/u,
  /\p{sc=Armenian}/u,
  /\p{sc=Cherokee}/u,
  /\p{sc=Coptic}/u,
  /\p{sc=Lisu}/u,
];

/** In lower case, with the Latin letter that either case passes for. */
const SHAPES =
  'аa вb еe кk мm нh оo рp сc тt уy хx ѕs іi јj ԁd ԛq ԝw һh ӏl αa βb εe ζz ηh ιi κk μm νv οo ρp τt υu χx ɑa ɡg ıi ȷj ɩi ʀr ᴀa ᴄc ᴇe ᴏo ꜱs ᴛt ᴜu ᴠv ᴡw ᴢz';
const LATIN_OF = new Map(SHAPES.split(' ').map(([shape, latin]) => [shape, latin]));

export const deceptiveUsername = invalid(
  'format',
  {
    en: 'A username cannot hold invisible characters, or mix alphabets that look alike.',
    zh: '用户名不能包含不可见字符，也不能混用外形相似的不同字母。',
  },
  { resource: 'User', field: 'username' },
);

export function isDeceptive(username: string): boolean {
  return (
    /\p{Default_Ignorable_Code_Point}/u.test(username) ||
    ALPHABETS.filter((alphabet) => alphabet.test(username)).length > 1
  );
}

/** The plain username that this one could be mistaken for. */
export function latinTwinOf(usernameKey: string): string {
  return usernameKey.replace(/[^\0-\x7f]/gu, (letter) => LATIN_OF.get(letter) ?? letter);
}
