import type { Problem } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { faultInJapanese } from '../wording/set-forms';
import { REFUSALS } from '../wording/japanese';
import { label, language } from '../wording/language';
import { detailInJapanese, sentenceInJapanese } from '../wording/sentences';
import { Original } from './sentence';
import { Value } from './value';

type Reasons = Pick<Problem, 'code' | 'detail' | 'rule' | 'figures' | 'errors'>;

/** A path such as `prices.0.price`, with its rows counted from 1. */
function pathInWords(path: string): string {
  return path
    .split(/[.[\]]+/)
    .filter(Boolean)
    .map((step) => (/^\d+$/.test(step) ? Number(step) + 1 : label(step)))
    .join(' › ');
}

/** Why the server refused. In Japanese it is worded from the code, the figures and the fields at fault. */
export function Reason({
  problem: { code, detail, rule, figures = {}, errors },
}: {
  readonly problem: Reasons;
}): JSX.Element {
  const citation = <code>{[code, rule].filter(Boolean).join(' · ')}</code>;
  const sentence = language() === 'ja' && REFUSALS.get(code);
  if (!sentence) {
    return (
      <>
        <span lang="en">{detail}</span> {citation}
      </>
    );
  }
  return (
    <>
      {sentence} {!errors && detailInJapanese(detail)} {citation}
      {Object.keys(figures).length > 0 && <Value value={figures} />}
      {errors?.map(({ field, message }) => (
        <p key={field}>
          {pathInWords(field)}: {sentenceInJapanese(message) ?? faultInJapanese(message)}
        </p>
      ))}
      <Original text={detail} />
    </>
  );
}
