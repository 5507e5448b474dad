import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSettled } from '../shell/answers';
import { label } from '../wording/language';
import { Picker } from './picker';

const LISTS = { account: 'accounts', participant: 'participants' } as const;

/** A picker for a panel's heading, and the id in it once the typing has paused. */
export function useWhose(
  field: keyof typeof LISTS,
  placeholder = label(field),
): [id: string | undefined, picker: JSX.Element] {
  const [typed, setTyped] = useState('');
  const id = useSettled(typed).normalize('NFKC').trim();
  const picker = (
    <Picker
      sources={[[LISTS[field], field]]}
      name={field}
      aria-label={label(field)}
      placeholder={placeholder}
      value={typed}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
    />
  );
  return [id || undefined, picker];
}
