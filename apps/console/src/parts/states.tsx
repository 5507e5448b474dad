import { Refusal, Unanswered } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import type { Answer } from '../shell/answers';
import { t } from '../wording/language';
import { Reason } from './reason';

export function Loading(): JSX.Element {
  return (
    <p class="state loading" role="status">
      {t('Loading…')}
    </p>
  );
}

export function Empty({ text = 'Nothing to show.' }: { readonly text?: string }): JSX.Element {
  return <p class="state">{t(text)}</p>;
}

export function Failure({
  error,
  retry,
}: {
  readonly error: Error;
  readonly retry?: () => void;
}): JSX.Element {
  const problem = error instanceof Refusal ? error.problem : undefined;
  return (
    <div class="notice bad" role="alert">
      <div>
        <b>{problem ? t('Refused.') : t('That did not work.')}</b>{' '}
        {problem ? (
          <Reason problem={problem} />
        ) : error instanceof Unanswered ? (
          t('The server did not answer. Sending the same form again doubles nothing.')
        ) : (
          error.message
        )}
      </div>
      {retry && (
        <button type="button" onClick={retry}>
          {t('Try again')}
        </button>
      )}
    </div>
  );
}

interface AwaitedProps<T> {
  readonly answer: Answer<T>;
  /** Said in place of an answer that is an empty list. */
  readonly empty?: string;
  readonly children: (value: Exclude<T, undefined>) => ComponentChildren;
}

export function Awaiting<T>({
  answer: { value, error, retry },
  empty,
  children,
}: AwaitedProps<T>): JSX.Element {
  if (error) return <Failure error={error} retry={retry} />;
  if (value === undefined) return <Loading />;
  return Array.isArray(value) && value.length === 0 ? (
    <Empty text={empty} />
  ) : (
    <>{children(value as Exclude<T, undefined>)}</>
  );
}
