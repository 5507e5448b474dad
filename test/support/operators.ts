import { type Caller, isRejection } from '@seisan/kernel';
import { instructionFor } from '../../apps/api/src/commands/instructions';
import type { Books, Result } from './books';
import { amend, type Order, order } from './orders';

export const switchOn = (control: string) => (today: string) => amend(control, true, today);

export const approve = (request: string) => order('approve-request', { request });

export const operatorNamed = (user: string): Caller => ({ id: `oidc:${user}`, role: 'operator', user });

/** For what `Books.send` cannot say: who exactly sends it, and whether it is a dry run. */
export async function sendAs(
  books: Books,
  caller: Caller,
  { command, body }: Order,
  delivery: { dryRun?: boolean; idempotencyKey?: string } = {},
): Promise<Result> {
  const instructions = [instructionFor(caller, command, body)];
  try {
    const { events, outcomes } = await books.sequencer.submit({ caller, instructions, ...delivery });
    return { events: [...events], rejection: outcomes[0]?.rejection };
  } catch (error) {
    if (!isRejection(error)) throw error;
    if (error.data.status === 500) throw books.log.lines.at(-1)?.facts.err ?? error;
    return { events: [], rejection: error.data };
  }
}
