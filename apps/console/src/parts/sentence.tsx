import type { JSX } from 'preact';
import { language, t } from '../wording/language';
import { tidied } from '../wording/blanks';
import { type Message, messageInJapanese } from '../wording/sentences';

/** The server's own words, folded away for a reader of Japanese who wants to see them. */
export function Original({ text }: { readonly text: string }): JSX.Element {
  return (
    <details class="original">
      <summary>{t('In English')}</summary>
      <p class="note prose" lang="en">
        {tidied(text)}
      </p>
    </details>
  );
}

/** What the server says in a notice, an alert, a correction or a file's report, in the reader's language. */
export function Sentence({ message }: { readonly message: Message }): JSX.Element | null {
  const { text, kind } = message;
  if (!text) return null;
  const japanese = language() === 'ja' && messageInJapanese(message);
  if (!japanese) {
    return (
      <p class="prose" lang="en">
        {tidied(text)}
      </p>
    );
  }
  return (
    <div class="prose">
      <p>{japanese}</p>
      {kind !== undefined && <Original text={text} />}
    </div>
  );
}
