import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { t } from '../wording/language';

interface PanelProps {
  readonly title: string;
  readonly note?: string;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Panel({ title, note, tools, children }: PanelProps): JSX.Element {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{t(title)}</h2>
        {tools}
      </header>
      {note && <p class="note">{t(note)}</p>}
      {children}
    </section>
  );
}

export type Tone = 'good' | 'wait' | 'bad';

export interface Tile {
  readonly title: string;
  readonly figure: ComponentChildren;
  readonly note?: string;
  readonly tone?: Tone;
}

export function Tiles({ tiles }: { readonly tiles: readonly Tile[] }): JSX.Element {
  return (
    <dl class="tiles">
      {tiles.map(({ title, figure, note, tone }) => (
        <div key={title} class={tone}>
          <dt>{t(title)}</dt>
          <dd>{figure}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface ChoiceProps {
  readonly title: string;
  readonly options: readonly string[];
  readonly value: string;
  readonly choose: (option: string) => void;
  readonly wordFor?: (option: string) => string;
}

export function Choice({ title, options, value, choose, wordFor = String }: ChoiceProps): JSX.Element {
  return (
    <select aria-label={t(title)} value={value} onChange={(event) => choose(event.currentTarget.value)}>
      {options.map((option) => (
        <option key={option} value={option}>
          {wordFor(option)}
        </option>
      ))}
    </select>
  );
}
