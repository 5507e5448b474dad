import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '@test/shared';

const MANUAL = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));
const READMES = ['README.md', 'README.ja.md'];

const proseOf = (page: string) => readFileSync(join(ROOT, page), 'utf8').replace(/```.*?```/gs, '');

/** As GitHub makes them from the headings. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function linksIn(page: string) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(
    ([link, path, anchor]) => ({
      link,
      target: path === '' ? page : join(dirname(page), path),
      anchor,
    }),
  );
}

it('every relative link in the manual leads to a file, and to a heading if it names one', () => {
  const links = [...READMES, ...MANUAL].flatMap((page) => linksIn(page).map((link) => ({ page, ...link })));
  const broken = links.filter(
    ({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(broken.map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
});

it.each(READMES)('%s links to every page of the manual', (readme) => {
  const linked = linksIn(readme).map(({ target }) => target);
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});

it('no page spells an option as the API spells its field, which the command line would refuse', () => {
  const misspelt = MANUAL.flatMap(
    (page) => readFileSync(join(ROOT, page), 'utf8').match(/ --[a-z]+[A-Z]\w*/g) ?? [],
  );
  expect(misspelt).toEqual([]);
});

describe("the READMEs' measured figures", () => {
  /** Of two digits or more. 万 marks the size of a test, which English gives in words. */
  const figuresIn = (text: string): string[] => text.match(/(?<![\d.,])\d[\d,.]*\d(?![\d.,]*\s*万)/g) ?? [];

  /** From each paragraph or item that gives the page on performance as its source. */
  const quotedIn = (readme: string) =>
    proseOf(readme)
      .split(/\n\n|\n(?=- )/)
      .filter((passage) => passage.includes('(docs/performance.md') && !passage.startsWith('|'))
      .flatMap((passage) => figuresIn(passage.replace(/\]\(.*?\)/g, '')));

  it.each(READMES)('in %s are those in the tables of the page on performance', (readme) => {
    const measured = proseOf('docs/performance.md')
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .flatMap(figuresIn);
    expect(quotedIn(readme).length).toBeGreaterThan(2);
    expect(quotedIn(readme).filter((figure) => !measured.includes(figure))).toEqual([]);
  });

  it('are the same in both languages', () => {
    const [english, japanese] = READMES.map((readme) => new Set(quotedIn(readme)));
    expect(japanese).toEqual(english);
  });
});
