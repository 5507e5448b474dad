import { type ClearingState, INQUIRIES, RULEBOOK } from '@seisan/clearing';
import type { Sequencer } from '@seisan/engine';
import { type Caller, forbidden, notFound, orThrow, parseBody } from '@seisan/kernel';

interface Question {
  readonly caller: Caller;
  readonly name: string;
  readonly body: unknown;
}

export async function inquire(
  sequencer: Sequencer<ClearingState>,
  { caller, name, body }: Question,
): Promise<object> {
  const inquiry = INQUIRIES.get(name);
  if (!inquiry) throw notFound('unknown-inquiry', `No inquiry is named ${name.slice(0, 64)}.`);
  const input = orThrow(parseBody(inquiry.input, body));
  return sequencer.inspect((state, now) => {
    const subject = inquiry.isAbout?.(input);
    if (caller.role === 'participant' && (subject === undefined || !RULEBOOK.owns(state, caller, subject))) {
      return forbidden('A participant may ask about its own business only.');
    }
    return inquiry.answer(state, input, { now, caller });
  });
}
