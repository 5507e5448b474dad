import { known } from '@seisan/kernel';
import { abridge, Reader } from '@seisan/read-models';
import { answerCalls } from '@seisan/threads';
import { Books } from './books';
import { MESSAGES } from './catalogue';
import type { Order } from './composer';
import { type Composition, fromClearingHouse, write } from './composition';
import { composeInstruction } from './settlement-instruction';

function compositionOf(books: Books, { subject, caller: { participant } }: Order): Composition {
  if ('instruction' in subject) return composeInstruction(books, subject.instruction);
  const { message: name, parameters } = subject;
  const message = known(MESSAGES.get(name), name);
  const id = abridge([name, books.position, ...Object.values(parameters).filter(Boolean)].join('-'));
  const content = message.compose(books, parameters);
  return { definition: message.definition, content, address: fromClearingHouse(books, id, participant) };
}

function compose(order: Order): string {
  // Opened each time, since the read models' file is replaced when they are rebuilt.
  const reader = new Reader(order.file);
  try {
    const books = new Books(reader, order.caller, order.position);
    return write(books, compositionOf(books, order), order.wrapping);
  } finally {
    reader.close();
  }
}

answerCalls(compose);
