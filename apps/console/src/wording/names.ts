const SPELLINGS = new Map([
  ['id', 'ID'],
  ['ids', 'IDs'],
  ['bic', 'BIC'],
  ['lei', 'LEI'],
  ['isin', 'ISIN'],
  ['dvp', 'DVP'],
  ['jgb', 'JGB'],
  ['jpx', 'JPX'],
  ['otc', 'OTC'],
  ['fpml', 'FpML'],
]);

/** Names that would say too little as a heading. */
const HEADINGS = new Map([
  ['at', 'time'],
  ['body', 'details'],
]);

const HYPHENATED = /\b(give ups?|buy ins?|what if|tear ups?|add ons?|read only|off book)\b/i;

/** One of the API's names, such as `valueDate`, `margin-calls` or `TradeNovated`, in English words. */
export function inWords(name: string): string {
  const words = (HEADINGS.get(name) ?? name)
    .split(/[- ]|(?<=[a-z])(?=[A-Z])/)
    .map((word) => word.toLowerCase());
  const text = words.map((word) => SPELLINGS.get(word) ?? word).join(' ');
  return (text.charAt(0).toUpperCase() + text.slice(1)).replace(HYPHENATED, (term) => term.replace(' ', '-'));
}

/** A code such as `JPY` or `SEC-73`, which is the same in any language. */
export function isCode(name: string): boolean {
  return /^[^a-z]/.test(name) && !/^([A-Z][a-z]+){2,}$/.test(name);
}
