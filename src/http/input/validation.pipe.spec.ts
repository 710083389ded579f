import 'reflect-metadata';
import type { Failure } from '../../platform/errors/failure';
import { LIMITS } from '../limits';
import { FreeFormField } from './fields';
import { FileField } from './file-field';
import { InlineFile, Submission } from './submission';
import { ValidationPipe } from './validation.pipe';

class Sample {
  @FreeFormField({ optional: true }) profile?: object;
  @FileField({ optional: true }) media?: InlineFile;
}

function read(fields: object, textual = false): any {
  try {
    return new ValidationPipe().transform(new Submission(fields, textual), {
      type: 'body',
      metatype: Sample,
    });
  } catch (error) {
    return { faults: (error as Failure).faults };
  }
}

describe('a free-form field', () => {
  it('keeps its keys as they were sent, in JSON or as the text of a form', () => {
    const json = '{"home_town":"x","constructor":{"a_b":1},"__proto__":{"c":2}}';
    expect(JSON.stringify(read({ profile: JSON.parse(json) }).profile)).toBe(json);
    expect(JSON.stringify(read({ profile: json }, true).profile)).toBe(json);
  });

  it('names each key and value that cannot be stored', () => {
    expect(read({ profile: { 'a\0': 1, b: [{ c: '\ud800' }] } }).faults).toMatchObject([
      { kind: 'invalid', field: 'profile.a\ufffd' },
      { kind: 'invalid', field: 'profile.b.0.c' },
    ]);
  });

  it.each([
    [LIMITS.bodyDepth - 1, undefined],
    [LIMITS.bodyDepth, 'too-large'],
    [20_000, 'too-large'],
  ])('is held to the depth limit as the text of a form: %i levels', (levels, code) => {
    const profile = `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
    const { faults, profile: kept } = read({ profile }, true);
    expect(faults?.[0].code).toBe(code);
    expect(kept === undefined).toBe(code !== undefined);
  });
});

describe('a file field', () => {
  const bytes = Buffer.from('the bytes of a file?>');
  const base64 = bytes.toString('base64');

  it.each([
    ['a multipart part', new InlineFile(bytes)],
    ['base64', base64],
    ['base64 in lines', base64.replace(/.{8}/g, '$&\r\n')],
    ['a data URL', `data:image/png;base64,${base64}`],
    ['an object', { type: 'image/png', name: 'a.png', body: base64 }],
  ])('reads %s', (_, media) => {
    expect(read({ media }).media.bytes).toEqual(bytes);
  });

  it('takes 10 MB, and not a byte more', () => {
    const ofSize = (size) => read({ media: new InlineFile(Buffer.alloc(size)) });
    expect(ofSize(LIMITS.inlineFileBytes).media.bytes.length).toBe(LIMITS.inlineFileBytes);
    expect(ofSize(LIMITS.inlineFileBytes + 1).faults).toMatchObject([{ kind: 'too-large', number: 2001 }]);
  });
});
