import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { marked, type Token } from 'marked';

const PROJECT = join(__dirname, '../..');

const pages = execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard', '-z', '*.md'], {
  cwd: PROJECT,
  encoding: 'utf8',
})
  .split('\0')
  .filter((page) => page && existsSync(join(PROJECT, page)));

function tokensOf(file: string) {
  const tokens: Token[] = [];
  void marked.walkTokens(marked.lexer(readFileSync(file, 'utf8')), (token) => void tokens.push(token));
  return tokens;
}

/** As GitHub makes them: no punctuation, hyphens for spaces, and a number after a repeat. */
function anchorsOf(file: string) {
  const slugs = tokensOf(file)
    .flatMap((token) => (token.type === 'heading' ? [token.text.toLowerCase()] : []))
    .map((heading) => heading.replace(/[^\p{L}\p{N}_ -]/gu, '').replaceAll(' ', '-'));
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats ? `${slug}-${repeats}` : slug;
  });
}

function resolves(link: string, file: string) {
  const [path, anchor] = link.split('#').map(decodeURIComponent);
  const target = path ? join(dirname(file), path) : file;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test.each(pages)('every relative link in %s leads to a file, and to its heading', (page) => {
  const file = join(PROJECT, page);
  const links = tokensOf(file)
    .flatMap((token) => (token.type === 'link' || token.type === 'image' ? [token.href] : []))
    .filter((link) => !URL.canParse(link));
  expect(links.filter((link) => !resolves(link, file))).toEqual([]);
});
