import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useList } from '../shell/answers';
import { t } from '../wording/language';

interface PaperProps {
  readonly title: string;
  readonly participant: string;
  readonly facts: readonly (readonly [title: string, text: string])[];
  readonly tools: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A document for a participant. It is all that is printed of its page. */
export function Paper({ title, participant, facts, tools, children }: PaperProps): JSX.Element {
  const [house] = useList('clearing-house').value ?? [];
  const [firm] = useList('participants', { participant }).value ?? [];
  const heading = [
    [t('Participant'), firm ? `${firm.name} (${participant})` : participant],
    ...facts,
    ...(house?.name ? [[t('Issued by'), house.name]] : []),
  ];
  // The foot of each printed sheet says whose it is. Only a style can reach there.
  const footer = JSON.stringify([t(title), participant, facts[0]?.[1]].join(' · '));
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    style.setProperty('--footer', footer);
    return () => void style.removeProperty('--footer');
  }, [footer]);
  return (
    <article class="panel paper" aria-label={t(title)}>
      <header>
        <h2>{t(title)}</h2>
        <button type="button" onClick={() => print()}>
          {t('Print')}
        </button>
        {tools}
      </header>
      <dl class="facts">
        {heading.map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd translate={false}>{text}</dd>
          </div>
        ))}
      </dl>
      {children}
    </article>
  );
}
