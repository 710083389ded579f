import type { FieldOptions } from '../http/input/field';
import { TextField } from '../http/input/fields';
import { tidyText } from '../platform/text/typed';

export function NameField(example?: string): PropertyDecorator {
  return TextField({ max: 100, optional: true, nullable: true, tidy: tidyText, example });
}

export function UsernameField(options: FieldOptions = {}): PropertyDecorator {
  return TextField({
    max: 64,
    optional: true,
    nullable: true,
    description: 'Letters of any script, digits, `.`, `_` and `-`. Unique regardless of case.',
    tidy: (text) => text.normalize('NFKC').replaceAll('。', '.').trim(),
    format: {
      pattern: /^(?!me$)[\p{L}\p{N}_-][\p{L}\p{M}\p{N}._-]*$/iu,
      message: {
        en: 'Use letters, digits, ".", "_" and "-". A username cannot be "me" or start with a dot.',
        zh: '用户名只能包含文字、数字和“.”“_”“-”，不能是“me”，也不能以点开头。',
      },
    },
    ...options,
  });
}

export function TierField(options: FieldOptions = {}): PropertyDecorator {
  return TextField({ max: 40, tidy: tidyText, ...options });
}

export function LocaleField(options: FieldOptions = {}): PropertyDecorator {
  return TextField({
    max: 16,
    optional: true,
    description: 'The language of mail: a tag for English or Chinese, such as `en`, `en-GB` or `zh-CN`.',
    tidy: canonicalLocale,
    format: {
      pattern: /^(?:en|zh)(?:-[A-Z][a-z]{3})?(?:-[A-Z]{2})?$/,
      message: {
        en: 'Use an English or Chinese tag, such as en or zh-CN.',
        zh: '请使用英文或中文的语言标签，例如 en 或 zh-CN。',
      },
    },
    ...options,
  });
}

function canonicalLocale(text: string): string {
  try {
    return Intl.getCanonicalLocales(text.trim().replaceAll('_', '-'))[0] ?? text;
  } catch {
    return text;
  }
}
