import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { PAGES } from '../pages';
import { Sheet } from '../parts/sheet';
import { tokyoTime } from '../wording/figures';
import { t, wordFor } from '../wording/language';
import { useLedger } from './answers';
import { useLive } from './live';
import { RebuildingNotice, useRebuilding } from './rebuilding';
import { type Account, RenewalContext, SessionContext } from './session';
import { TimeControl } from './time-control';

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <img src="icon.svg" alt="" /> Seisan <small lang="ja">清算</small>
    </span>
  );
}

function BusinessDay(): JSX.Element | null {
  const ledger = useLedger().value;
  if (!ledger) return null;
  return (
    <span>
      {t('Business day')} <b>{ledger.businessDate}</b>
      {ledger.status === 'closing' && ` · ${t('Closing')}`}
      {ledger.simulatedTime && ` · ${t('Simulated clock')} ${tokyoTime(ledger.simulatedTime).slice(11)}`}
    </span>
  );
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  // Before the first paint, or a link that was pressed at once would be missed.
  useLayoutEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash;
}

interface DeskProps {
  readonly account: Account;
  readonly languageSwitch: JSX.Element;
  readonly signOut: (reason?: Error) => void;
}

export function Desk({ account, languageSwitch, signOut }: DeskProps): JSX.Element {
  const { role, participant, user } = account.caller;
  const { isConnected, ...live } = useLive(account, signOut);
  const { isStale, renewals } = useRebuilding(account.client);
  const [asOf, setAsOf] = useState<number>();
  const [sheet, setSheet] = useState<{ key: number; title: string; content: ComponentChildren }>();
  const sheetsOpened = useRef(0);
  const heading = useRef<HTMLHeadingElement>(null);
  const hash = useHash();
  const pages = PAGES[role];
  const page = pages.find(({ name }) => hash.split('/')[0] === `#${name}`) ?? pages[0];
  const title = t(page.title);
  const show = (title: string, content: ComponentChildren): void =>
    setSheet({ key: ++sheetsOpened.current, title, content });

  useEffect(() => void (document.title = `${title} · Seisan`), [title]);
  // At once, or it could close a sheet, or take the focus from a field, that belongs to the new page.
  useLayoutEffect(() => {
    setSheet(undefined);
    heading.current?.focus();
  }, [page]);

  const [state, tone] =
    asOf !== undefined
      ? [t('In the past'), 'wait']
      : !isConnected
        ? [t('Reconnecting'), 'bad']
        : isStale
          ? [t('Rebuilding'), 'wait']
          : [t('Live'), 'good'];
  return (
    <SessionContext.Provider value={{ ...account, ...live, asOf, show }}>
      <RenewalContext.Provider value={renewals}>
        <div class="desk">
          <aside>
            <Brand />
            <p class="who">
              {wordFor(role)} <b>{participant}</b> <span translate={false}>{user}</span>
            </p>
            <nav aria-label={t('Pages')}>
              {pages.map(({ name, title }) => (
                <a key={name} href={`#${name}`} aria-current={name === page.name ? 'page' : undefined}>
                  {t(title)}
                </a>
              ))}
            </nav>
            <footer>
              {languageSwitch}
              <button type="button" class="quiet" onClick={() => signOut()}>
                {t('Sign out')}
              </button>
            </footer>
          </aside>
          <main>
            <header>
              <h1 ref={heading} tabIndex={-1}>
                {title}
              </h1>
              <BusinessDay />
              <span class={`badge ${tone}`} role="status">
                {state}
              </span>
            </header>
            <RebuildingNotice client={account.client} />
            {(role === 'auditor' || role === 'regulator') && <TimeControl moveTo={setAsOf} />}
            <page.View key={page.name} />
          </main>
        </div>
        {sheet && (
          // A browser tells of a closing a little later, when the next sheet may already be open.
          <Sheet
            key={sheet.key}
            title={sheet.title}
            onClose={() => setSheet((open) => (open === sheet ? undefined : open))}
          >
            {sheet.content}
          </Sheet>
        )}
      </RenewalContext.Provider>
    </SessionContext.Provider>
  );
}
