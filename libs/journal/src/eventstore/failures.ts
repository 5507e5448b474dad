import { type ServiceError, status } from '@grpc/grpc-js';
import { messageOf } from '@seisan/kernel';
import { AccessRefused, AppendRefused, JournalHidden } from '../journal-errors';

/** The codes that say nothing against the node, so that another would answer the same. */
const ANSWERS = [status.UNAUTHENTICATED, status.PERMISSION_DENIED, status.INVALID_ARGUMENT];

const codeOf = (error: unknown): status | undefined => (error as Partial<ServiceError>).code;

function trailer(error: unknown, key: string): string | undefined {
  return (error as Partial<ServiceError>).metadata?.get(key)[0]?.toString();
}

export function isAnswer(error: unknown): boolean {
  return ANSWERS.some((code) => code === codeOf(error)) || isDeleted(error);
}

function isDeleted(error: unknown): boolean {
  return trailer(error, 'exception') === 'stream-deleted';
}

/** Less gRPC's timings and notes, which would make each repeat of one failure look like news in the log. */
export function causeOf(error: unknown): string {
  return messageOf(error)
    .replace(/Deadline exceeded after .*/s, 'It did not answer in time')
    .replace(/No connection established\. Last error: (Error: )?/, '')
    .replace(/\.?\s*(Resolution note:\s*)?$/, '');
}

/** Whether another node, or a new connection, may well answer the same call at once. */
export function isMisdirected(error: unknown): boolean {
  return codeOf(error) === status.UNAVAILABLE || trailer(error, 'exception') === 'not-leader';
}

/** During an election it may be the node that has just died. */
export function leaderNamedIn(error: unknown): string | undefined {
  const [host, port] = [trailer(error, 'leader-endpoint-host'), trailer(error, 'leader-endpoint-port')];
  return host && port ? `${host}:${port}` : undefined;
}

/** Says what to mend, where that can be told. It never holds the password. */
export function explained(error: unknown, url: string, user: string | undefined): Error {
  const failure = `EventStoreDB at ${url} failed: ${causeOf(error)}`;
  const code = codeOf(error);
  if (isDeleted(error)) {
    return new JournalHidden(
      `${failure}. It has been deleted for good: restore the journal to a new stream.`,
    );
  }
  if (code === status.INVALID_ARGUMENT) return new AppendRefused(failure);
  if (code === status.UNAUTHENTICATED) {
    return new AccessRefused(`${failure}. It does not accept the user name and password in the URL.`);
  }
  if (code === status.PERMISSION_DENIED) {
    const who = user === undefined ? 'a caller with no user name' : `the user ${user}`;
    return new AccessRefused(`${failure}. The stream's ACL does not allow this to ${who}.`);
  }
  const advice = /certificate/i.test(messageOf(error))
    ? '. Its certificate is not trusted: give its authority as tlsCAFile in the URL, and use a host name that it bears.'
    : '';
  return new Error(failure + advice);
}
