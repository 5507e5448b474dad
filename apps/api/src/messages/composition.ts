import { type ApplicationHeader, type Elements, writeDocument } from '@seisan/formats';
import type { Books } from './books';
import { clearingHouseIn, firmNamed, institution } from './identification';

/** A message before it is written, with what its application header would say. */
export interface Composition {
  readonly definition: string;
  readonly content: Elements;
  readonly address: Omit<ApplicationHeader, 'createdAt'>;
}

/** How a reader wants a message. */
export interface Wrapping {
  /** In an envelope, with its `AppHdr`. */
  readonly header?: boolean;
  /** The BIC that the header is addressed to, in place of the message's own reader. */
  readonly receiver?: string;
}

/** To a participant, or with none to the regulator, of whom the ledger holds no identifier. */
export function fromClearingHouse(books: Books, id: string, participant?: string): Composition['address'] {
  const to =
    participant === undefined
      ? { OrgId: { Nm: 'Regulator' } }
      : { FIId: institution(firmNamed(books, participant)) };
  return { id, from: { FIId: institution(clearingHouseIn(books)) }, to };
}

export function write(
  books: Books,
  { definition, content, address }: Composition,
  { header, receiver }: Wrapping,
): string {
  if (!header && receiver === undefined) return writeDocument(definition, content);
  const to = receiver === undefined ? address.to : { FIId: { FinInstnId: { BICFI: receiver } } };
  return writeDocument(definition, content, { ...address, to, createdAt: books.time });
}
