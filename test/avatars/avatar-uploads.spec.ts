import {
  CHUNKED,
  fileForm,
  follow,
  jpegOfSize,
  MB,
  picture,
  png,
  quartersOf,
  setAvatar,
  stage,
  UPRIGHT,
} from '../support/images';
import { inParallel, tally, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let member;
beforeEach(async () => (member = await api.member()));

const post = (body, client = member) => client.post('/users/me/avatar', body);
const use = ({ id }, client = member) => post({ uploadId: id }, client);
const base64 = (bytes) => bytes.toString('base64');

function textForm(name, value) {
  const form = new FormData();
  form.append(name, value);
  return form;
}

describe('a file in the request', () => {
  it.each<[string, (bytes) => any]>([
    ['a multipart part', (bytes) => fileForm(bytes)],
    ['a part with no real type', (bytes) => fileForm(bytes, 'tmp_头像', 'application/octet-stream')],
    ['base64', (bytes) => ({ mediaData: base64(bytes) })],
    ['base64 in media', (bytes) => ({ media: base64(bytes) })],
    ['base64 in snake case', (bytes) => ({ media_data: base64(bytes) })],
    ['base64url', (bytes) => ({ mediaData: bytes.toString('base64url') })],
    ['base64 in lines', (bytes) => ({ mediaData: base64(bytes).replace(/.{76}/g, '$&\r\n') })],
    ['a data: URL', (bytes) => ({ mediaData: `data:image/jpeg;base64,${base64(bytes)}` })],
    ['base64 in a urlencoded form', (bytes) => new URLSearchParams({ mediaData: base64(bytes) })],
    ['base64 in a multipart form', (bytes) => textForm('mediaData', base64(bytes))],
    ['a file object', (bytes) => ({ media: { type: 'image/png', name: 'me.png', body: base64(bytes) } })],
    ['a wrapped body', (bytes) => ({ resource: { mediaData: base64(bytes), uploadId: null } })],
  ])('may be %s', async (_, body) => {
    // Larger than an ordinary body may be.
    const { status, data } = await post(body(await jpegOfSize(MB)));
    expect(status).toBe(200);
    expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
    expect((await member.get('/users/me')).data.avatar).toBe(data.avatar);
  });

  it.each([
    [{}, '422 missing-field', 'media'],
    [{ mediaData: null }, '422 missing-field', 'media'],
    [{ mediaData: 'wxfile://tmp_1.jpg' }, '422 invalid', 'mediaData'],
    [{ mediaData: 'AAAA' }, '422 invalid', 'mediaData'],
    [{ mediaData: 7 }, '400 wrong-type', 'mediaData'],
    [{ media: { name: 'me.png' } }, '422 invalid', 'media'],
    [{ mediaData: 'AAAA', uploadId: 'abcdefghi' }, '422 invalid', 'uploadId'],
  ])('is refused as %j', async (body, expected, field) => {
    const reply = await post(body);
    expect([verdict(reply), reply.error.field]).toEqual([expected, field]);
  });

  describe.each<[string, (bytes) => any, object]>([
    ['multipart', (bytes) => fileForm(bytes), {}],
    ['chunked multipart', (bytes) => fileForm(bytes), CHUNKED],
    ['base64', (bytes) => ({ mediaData: base64(bytes) }), {}],
    ['chunked base64', (bytes) => ({ mediaData: base64(bytes) }), CHUNKED],
  ])('as %s', (_, body, headers) => {
    it('may have 10 MB', async () => {
      expect((await post(body(await jpegOfSize(10 * MB)), member.with(headers))).status).toBe(200);
    });

    it.each([10 * MB + 1, 30 * MB])('is told the limit at %i bytes', async (size) => {
      const { status, error } = await post(body(await jpegOfSize(size)), member.with(headers));
      expect(status).toBe(413);
      expect(error).toMatchObject({ number: 2001, message: expect.stringContaining('10 MB') });
    });
  });
});

describe('a staged upload', () => {
  it.each([
    ['with a length', {}],
    ['chunked', CHUNKED],
  ])('takes 50 MB and no more, %s', async (_, headers) => {
    const { status, data, headers: sent } = await member.post('/uploads');
    expect([status, sent.location]).toEqual([201, `${api.url}/uploads/${data.id}`]);

    const refusal = await follow(data.url, 'PUT', await jpegOfSize(50 * MB + 1), headers);
    expect(refusal.status).toBe(413);
    expect(refusal.error).toMatchObject({ number: 2001, message: expect.stringContaining('50 MB') });
    expect(verdict(await use(data))).toBe('422 invalid');

    expect((await follow(data.url, 'PUT', await jpegOfSize(50 * MB), headers)).status).toBe(204);
    expect(await quartersOf((await follow((await use(data)).data.avatar)).bytes)).toEqual(UPRIGHT);
  });

  it.each([undefined, 'application/octet-stream', 'application/json', 'application/x-www-form-urlencoded'])(
    'takes its bytes as they are under the Content-Type %s',
    async (type) => {
      const { data } = await member.post('/uploads');
      expect((await follow(data.url, 'PUT', await png(), { 'content-type': type })).status).toBe(204);
      expect((await use(data)).status).toBe(200);
    },
  );

  it('needs its own token', async () => {
    const [mine, other] = [(await member.post('/uploads')).data, (await member.post('/uploads')).data];
    const bytes = await png();
    expect(verdict(await follow(`${mine.url}x`, 'PUT', bytes))).toBe('404 missing');
    expect(verdict(await follow(other.url.replace(other.id, mine.id), 'PUT', bytes))).toBe('404 missing');
    expect((await follow(mine.url.split('?')[0], 'PUT', bytes)).status).toBe(400);
    expect((await use(mine)).error).toMatchObject({ code: 'invalid', field: 'uploadId' });
  });

  it('keeps its token out of the log', async () => {
    const { url } = await stage(member, await png());
    expect(api.logLines.join()).not.toContain(new URL(url).searchParams.get('token'));
  });

  it('expires', async () => {
    const upload = await stage(member, await png());
    await api.sql("UPDATE uploads SET expires_at = expires_at - interval '61 minutes' WHERE id = $1", [
      upload.id,
    ]);
    expect(verdict(await use(upload))).toBe('422 invalid');
    expect(verdict(await follow(upload.url, 'PUT', await png()))).toBe('404 missing');
  });

  it('is of no use to another member', async () => {
    const upload = await stage(member, await png());
    expect(verdict(await use(upload, await api.member()))).toBe('422 invalid');
    expect((await use(upload)).status).toBe(200);
  });

  it('is used once, also in parallel', async () => {
    const upload = await stage(member, await png());
    expect(tally(await inParallel(4, () => use(upload)))).toEqual({ 200: 1, '422 invalid': 3 });
    expect(verdict(await follow(upload.url, 'PUT', await png()))).toBe('404 missing');
  });

  it('can be sent again after a refusal', async () => {
    const upload = await stage(member, Buffer.alloc(0));
    expect((await use(upload)).error).toMatchObject({ field: 'uploadId', number: 2002 });
    await follow(upload.url, 'PUT', await png());
    expect((await use(upload)).status).toBe(200);
  });

  it('is one of ten at most', async () => {
    const replies = await inParallel(12, () => member.post('/uploads'));
    expect(tally(replies)).toEqual({ 201: 10, '409 too-many-uploads': 2 });
  });
});

describe("an avatar's URL", () => {
  let avatar;
  beforeEach(async () => (avatar = (await setAvatar(member, await png())).data.avatar));

  it('is public and can be cached for ever', async () => {
    const { status, headers, bytes } = await follow(avatar, 'GET', undefined, { accept: 'image/*' });
    expect(status).toBe(200);
    expect(headers).toMatchObject({
      'content-type': 'image/webp',
      'content-length': `${bytes.length}`,
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    });
    const again = await follow(avatar, 'GET', undefined, { 'if-none-match': `W/${headers.etag}` });
    expect([again.status, again.bytes.length, again.headers.etag]).toEqual([304, 0, headers.etag]);
    const head = await follow(avatar, 'HEAD');
    expect([head.status, head.headers['content-length']]).toEqual([200, `${bytes.length}`]);
  });

  it('is shown to other members', async () => {
    expect((await (await api.member()).get(`/users/${member.id}`)).data.avatar).toBe(avatar);
  });

  it.each(['100.webp', '512.png', '..%2F512.webp'])('has no file %s', async (file) => {
    const reply = await follow(avatar.replace('512.webp', file));
    expect(verdict(reply)).toBe('404 missing');
    expect(reply.headers['cache-control'] ?? '').not.toContain('immutable');
  });

  it('is missing for an id that no avatar could have', async () => {
    expect((await api.client().get('/avatars/%00/512.webp')).status).toBeLessThan(500);
  });

  it('changes with the image, and the old one is gone at once', async () => {
    const { data } = await setAvatar(member, await picture().flip().png().toBuffer());
    expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(['blue', 'yellow', 'red', 'green']);
    expect((await follow(avatar)).status).toBe(404);
  });

  it('becomes null on deletion, which can be repeated', async () => {
    expect((await member.delete('/users/me/avatar')).status).toBe(204);
    expect((await member.get('/users/me')).data.avatar).toBeNull();
    expect((await follow(avatar)).status).toBe(404);
    expect((await member.delete('/users/me/avatar')).status).toBe(204);
  });
});
