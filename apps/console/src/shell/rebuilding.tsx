import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { listName, t } from '../wording/language';
import type { StaleAwareClient } from './stale-lists';

/** No event tells of the end of a rebuild. */
const POLL_MS = 2000;

interface Rebuilding {
  readonly isStale: boolean;
  /** It goes up whenever a list has been rebuilt. */
  readonly renewals: number;
}

export function useRebuilding(client: StaleAwareClient): Rebuilding {
  const [{ renewals }, setState] = useState({ renewals: 0 });
  useEffect(() => {
    let isAsking = false;
    client.onStale = () => setState((was) => ({ ...was }));
    client.onStale();
    const poll = setInterval(() => {
      if (isAsking) return;
      isAsking = true;
      void client.forgetRebuilt().then((isAnyRebuilt) => {
        isAsking = false;
        if (isAnyRebuilt) setState((was) => ({ renewals: was.renewals + 1 }));
      });
    }, POLL_MS);
    return () => clearInterval(poll);
  }, [client]);
  return { isStale: client.stale.size > 0, renewals };
}

export function RebuildingNotice({ client }: { readonly client: StaleAwareClient }): JSX.Element | null {
  if (client.stale.size === 0) return null;
  const lists = Array.from(client.stale, ([name, { position }]) =>
    t('{list}, as at journal position {position}', {
      list: name === 'ledger' ? t('Business day') : listName(name),
      position,
    }),
  );
  return (
    <section class="notice wait rebuilding" role="status">
      <p>
        <b>{t('Some figures may be out of date.')}</b>{' '}
        {t('These lists are being rebuilt after an upgrade, and show nothing that has happened since:')}
      </p>
      <ul>
        {lists.map((list) => (
          <li key={list}>{list}</li>
        ))}
      </ul>
    </section>
  );
}
