import type { Page } from 'playwright-core';

/** What a reader would find wrong with a page: English among the Japanese, or a table that runs out of its frame. */

/** The names of the product and of formats, which Japanese writes in Latin letters too. */
const KEPT_IN_LATIN = [
  'Seisan',
  'seisan',
  'verify',
  'FpML',
  'JSON',
  'Lines',
  'xlsx',
  'Kupiec',
  'bp',
  'DvP',
  'DvD',
  'PvP',
];

/** An address, or an id: it has a digit or a joining mark as well as letters. */
const isId = (word: string) => /^https?:|[\d_]|\w[:/.]\w/.test(word);

/** A notice may end with the reason that an operator typed. */
const REASON = /理由: .*/;

export const englishWordsOf = (text: string) =>
  (text.replace(REASON, '').match(/[!-~]+/g) ?? [])
    .map((word) => word.replace(/^\W+|\W+$/g, ''))
    .filter((word) => /[a-z]{2}|^[A-Z][a-z]/.test(word) && !isId(word) && !KEPT_IN_LATIN.includes(word));

/** All that is said on the page, apart from codes, what users have typed, and English that is there to be unfolded. */
const TEXTS = `(() => {
  const isSaid = (element) => !element.closest('[translate=no], noscript, code, textarea, datalist, .original > p, button[lang]');
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const texts = new Set();
  while (walker.nextNode()) if (isSaid(walker.currentNode.parentElement)) texts.add(walker.currentNode.data);
  for (const element of document.querySelectorAll('[aria-label]')) texts.add(element.ariaLabel);
  return [...texts];
})()`;

export const englishIn = async (page: Page) =>
  (await page.evaluate<string[]>(TEXTS)).filter((text) => englishWordsOf(text).length > 0);

/** A table is fitted to its frame as the browser next lays the page out, so this looks after a whole frame has passed. */
const CUT_OFF = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))).then(() =>
  [document.documentElement, ...document.querySelectorAll('.scroll')]
    .filter((frame) => frame.scrollWidth > frame.clientWidth + 1)
    .map((frame) => 'cut off: ' + frame.querySelector('tr')?.textContent))`;

export const cutOffIn = (page: Page) => page.evaluate<string[]>(CUT_OFF);
