import { parse } from 'node:path';

/** Seisan's name for a series, and what its publishers call it, in lower case and without punctuation. */
const ALIASES: Readonly<Record<string, readonly string[]>> = {
  NK225: [
    'nk225',
    'n225',
    'nikkei',
    'nikkei225',
    'nikkeistockaverage',
    '日経平均',
    '日経平均株価',
    '日経225',
  ],
  TOPIX: ['topix'],
  JPX400: ['jpx400', 'jpxnikkeiindex400'],
  NKVI: ['nkvi', 'nikkeistockaveragevi'],
  // The Bank of Japan's code for the day's average uncollateralised overnight call rate.
  TONA: ['tona', 'fm01strdclucon', 'strdclucon'],
  USDJPY: ['usdjpy', 'jpyx', 'usdjpyx', 'dexjpus', 'usdjpydexjpus'],
  EURJPY: ['eurjpy', 'eurjpyx'],
  GBPJPY: ['gbpjpy', 'gbpjpyx'],
  AUDJPY: ['audjpy', 'audjpyx'],
  BRENT: ['brent', 'dcoilbrenteu'],
  WTI: ['wti', 'dcoilwtico'],
};

/** Those that are made abroad, and so keep their own business days. */
const FOREIGN = ['USDJPY', 'EURJPY', 'GBPJPY', 'AUDJPY', 'BRENT', 'WTI'];

/** Words of a file's name that do not say which series it is. */
const FILLER = /^(daily|ohlcv?|history|closes?|prices?|data|all|jp|en|(19|20)\d\d(\d{4})?)$/;

function wordsOf(text: string): string[] {
  return (
    text
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** All the words must be the alias: `nikkei-vi` is not the Nikkei 225. */
function aliasedAs(words: readonly string[]): string | undefined {
  return Object.keys(ALIASES).find((name) => ALIASES[name]?.includes(words.join('')));
}

/** The Ministry of Finance heads a yield `10年`, or `10Y` in English. A share's ticker is as `7203.T`. */
export function seriesHeaded(heading: string): string | undefined {
  const years = /^(\d{1,2})\s*(年|y)$/i.exec(heading)?.[1];
  if (years !== undefined) return `JGB-${Number(years)}Y`;
  return /^(\d[\dA-Z]\d[\dA-Z])\.T$/.exec(heading)?.[1] ?? aliasedAs(wordsOf(heading));
}

/** A share goes by its code, which without `.T` after it must not look like a year. */
export function seriesInFile(path: string): string | undefined {
  // A browser numbers a second download.
  const name = parse(path).name.replace(/ ?\(\d+\)$/, '');
  const code = /^\d[\dA-Z]\d[\dA-Z](?=\.T(?![A-Za-z]))|^(?!19|20)\d[\dA-Z]\d[\dA-Z](?=$|_[A-Za-z])/.exec(
    name,
  )?.[0];
  return aliasedAs(wordsOf(name).filter((word) => !FILLER.test(word))) ?? code;
}

export function isForeign(series: string): boolean {
  return FOREIGN.includes(series);
}

/** Indices, rates and oil are known by name. Any other series may be a share's. */
export function canSplit(series: string): boolean {
  return !Object.hasOwn(ALIASES, series) && !series.startsWith('JGB-');
}
