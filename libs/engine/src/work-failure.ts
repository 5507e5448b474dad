import { type Caller, type Fault, internalError, messageOf, Rejection } from '@seisan/kernel';

const MAX_PROBLEM_LENGTH = 500;

/** A rule threw in long work, and the writer's memory can no longer be trusted. */
export class WorkFailed extends Error {
  readonly fault: Fault;
  /** The next writer is to stop before the unit even if its events differ, as they may on a live clock. */
  isCertain = false;

  constructor(
    readonly command: string,
    place: Omit<Fault, 'problem'>,
    cause: unknown,
    /** The unit's events, if they were made and it was folding them in that failed. */
    readonly lines?: readonly string[],
  ) {
    const problem = messageOf(cause).slice(0, MAX_PROBLEM_LENGTH);
    const where = place.unit === undefined ? 'planning' : `the unit ${place.unit} of`;
    super(`${command} failed in ${where} the stage ${place.stage}: ${problem}`, { cause });
    this.fault = { ...place, problem };
  }

  /** The unit and the problem may name anybody, so only an operator is told them. */
  replyTo({ role }: Caller, code = 'internal-error'): Rejection {
    if (role !== 'operator') return internalError();
    return new Rejection({ status: 500, code, detail: this.message, figures: { ...this.fault } });
  }
}

/** Outlives the writer that failed, so that the next one does not walk into the same fault. */
export class Failures {
  private readonly latest = new Map<string, WorkFailed>();

  note(failure: WorkFailed): WorkFailed {
    this.latest.set(failure.command, failure);
    return failure;
  }

  of(command: string): WorkFailed | undefined {
    return this.latest.get(command);
  }

  forget(command: string): void {
    this.latest.delete(command);
  }
}
