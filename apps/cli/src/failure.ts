import { isRejection, messageOf } from '@seisan/kernel';

/** Why a command failed, in one line for the person who ran it. */
export function explain(error: unknown): string {
  if (isRejection(error))
    return `${error.message} (${[error.data.code, error.data.rule].filter(Boolean).join(', ')})`;
  const isPortTaken = (error as NodeJS.ErrnoException | undefined)?.code === 'EADDRINUSE';
  return messageOf(error) + (isPortTaken ? '. Choose another with --port.' : '');
}
