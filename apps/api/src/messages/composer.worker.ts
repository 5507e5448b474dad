import { writeDocument } from '@seisan/formats';
import { known } from '@seisan/kernel';
import { Reader } from '@seisan/read-models';
import { answerCalls } from '@seisan/threads';
import { Books } from './books';
import { MESSAGES } from './catalogue';
import type { Order } from './composer';
import { instructionDocument } from './settlement-instruction';

function compose({ file, caller, position, subject }: Order): string {
  // Opened each time, since the read models' file is replaced when they are rebuilt.
  const reader = new Reader(file);
  try {
    const books = new Books(reader, caller, position);
    if ('instruction' in subject) return instructionDocument(books, subject.instruction);
    const message = known(MESSAGES.get(subject.message), subject.message);
    return writeDocument(message.definition, message.compose(books, subject.parameters));
  } finally {
    reader.close();
  }
}

answerCalls(compose);
