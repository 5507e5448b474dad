import type { JSX, TargetedSubmitEvent } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Failure, Loading } from '../parts/states';
import { language, speak, speakAsLastTime, t } from '../wording/language';
import { useAnswer } from './answers';
import { Description } from './description';
import { Brand, Desk } from './desk';
import type { Account } from './session';
import { StaleAwareClient } from './stale-lists';

/** In `sessionStorage`: it outlasts a reload, and goes with the tab. */
const STORED_AS = 'seisan.token';

/** A link may bring a token after its `#`, which a browser sends to no server. It leaves the address at once. */
function tokenInLink(): string | undefined {
  const token = /^#token=(.+)$/.exec(location.hash)?.[1];
  if (token) history.replaceState(null, '', location.pathname);
  return token;
}

async function signIn(token: string): Promise<Account> {
  if (!/^[!-~]+$/.test(token)) throw new Error(t('That is not a token.'));
  const client = new StaleAwareClient({ url: new URL('.', location.href).href, token });
  const [caller, ledger, document] = await Promise.all([
    client.get('whoami'),
    client.get('ledger'),
    client.describe(),
  ]);
  sessionStorage.setItem(STORED_AS, token);
  return {
    client,
    caller,
    description: new Description(document, caller),
    signedInAt: ledger.position ?? 1,
  };
}

speakAsLastTime();

export function Console(): JSX.Element {
  const [given, setGiven] = useState(() => ({
    token: tokenInLink() ?? sessionStorage.getItem(STORED_AS),
    attempt: 0,
  }));
  const [lapse, setLapse] = useState<Error>();
  const [spoken, setSpoken] = useState(language());
  const account = useAnswer(async () => (given.token ? signIn(given.token) : null), given);

  const use = (token: string | null, reason?: Error): void => {
    sessionStorage.removeItem(STORED_AS);
    setLapse(reason);
    setGiven(({ attempt }) => ({ token, attempt: attempt + 1 }));
  };
  useLayoutEffect(() => {
    const followLink = (): void => {
      const token = tokenInLink();
      if (token) use(token);
    };
    addEventListener('hashchange', followLink);
    return () => removeEventListener('hashchange', followLink);
  }, []);

  const other = spoken === 'ja' ? 'en' : 'ja';
  const switchLanguage = (): void => {
    speak(other);
    setSpoken(other);
  };
  const languageSwitch = (
    <button type="button" class="quiet" lang={other} onClick={switchLanguage}>
      {other === 'ja' ? '日本語' : 'English'}
    </button>
  );
  if (account.value) {
    return (
      <Desk account={account.value} languageSwitch={languageSwitch} signOut={(reason) => use(null, reason)} />
    );
  }

  const submit = (event: TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    use((new FormData(event.currentTarget).get('token') as string).trim());
  };
  const error = account.error ?? lapse;
  return (
    <main class="entrance">
      <form onSubmit={submit}>
        <h1>
          <Brand />
        </h1>
        <p class="note">{t('Sign in with your token. It is kept until you close this tab.')}</p>
        <label>
          {t('Token')}
          <input name="token" type="password" autocomplete="off" required ref={(input) => input?.focus()} />
        </label>
        {error ? <Failure error={error} /> : given.token && <Loading />}
        <div class="actions">
          <button class="primary">{t('Sign in')}</button>
          {languageSwitch}
        </div>
      </form>
    </main>
  );
}
