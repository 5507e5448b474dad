import { translatorOf } from './blanks';
import catalogue from './ja/catalogue.json';
import disclosures from './ja/disclosures.json';
import { japaneseFor } from './japanese';

/** Text that comes with the server and that its lists give in English: titles, names and notes on sources. */

const inDisclosure = translatorOf(disclosures, (text) => japaneseFor(text, 'values'));
const inCatalogue = translatorOf(catalogue);

/** A note is put together from several sentences. */
function inSource(english: string): string | undefined {
  const sentences = english.split(/(?<=\.) (?=[A-Z])/).map(inCatalogue);
  return sentences.includes(undefined) ? undefined : sentences.join('');
}

/** Item 13.1.2 lists what each tier of the waterfall paid. */
function inAnswer(english: string): string | undefined {
  const isByTier = /^\w+ JPY -?\d/.test(english);
  return isByTier ? english.split(', ').map(inDisclosure).join('、') : inDisclosure(english);
}

/** By list and field. */
export const NOTES: ReadonlyMap<string, (english: string) => string | undefined> = new Map([
  ['disclosures/measure', inDisclosure],
  ['disclosures/of', inDisclosure],
  ['disclosure-items/title', inDisclosure],
  ['disclosure-items/description', inDisclosure],
  ['disclosure-items/text', inAnswer],
  ['products/name', inCatalogue],
  ['products/source', inSource],
  ['margin-ranges/source', inSource],
]);
