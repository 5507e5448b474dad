import { Command, type CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { ClearingState } from '@seisan/clearing';
import type { Answer, Request } from '@seisan/engine';
import { Rejection } from '@seisan/kernel';
import { FollowUps } from '../events/follow-ups';
import { Ledger } from '../ledger/ledger';

/** Every write, one command or a batch, goes over the command bus as one of these. */
export class Submit extends Command<Answer> {
  constructor(readonly request: Request<ClearingState>) {
    super();
  }
}

@CommandHandler(Submit)
export class SubmitHandler implements ICommandHandler<Submit> {
  constructor(
    private readonly ledger: Ledger,
    private readonly followUps: FollowUps,
  ) {}

  async execute({ request }: Submit): Promise<Answer> {
    const answer = await this.ledger.sequencer.submit(request);
    for (const followUp of this.followUps.causedBy(request.caller, request.idempotencyKey)) await followUp;
    return answer;
  }
}

/** Throws the refusal of a request's one command. */
export async function submitOne(bus: CommandBus, request: Request<ClearingState>): Promise<Answer> {
  const answer = await bus.execute(new Submit(request));
  const rejection = answer.outcomes[0]?.rejection;
  if (rejection) throw new Rejection(rejection);
  return answer;
}
