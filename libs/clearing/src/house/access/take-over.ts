import { Field, is } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';

class TakeOver {
  @Field(is.text(255), 'The host that writes from here on.')
  host!: string;
}

/** It changes no book. By moving the journal's end, it fences off the writer before. */
export const WriterTookOver = defineEvent<TakeOver>({
  type: 'WriterTookOver',
  summary: 'A standby became the writer, which fences off the one before.',
  audience: 'confidential',
});

export const takeOver = defineCommand({
  name: 'take-over',
  summary: 'Record that a standby has become the writer',
  body: TakeOver,
  internal: true,
  decide: (_state, { host }) => [WriterTookOver({ host })],
});
