import type { SeisanApi } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton, Form } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Failure } from '../parts/states';
import { useAction } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';

type Tokens = SeisanApi['tokens'];

/** The secret lives only in this form, and goes when the sheet closes. */
function Issue(): JSX.Element {
  const { client, description } = useSession();
  const { value, error, isBusy, run } = useAction<Tokens['output']>();
  if (value) {
    return (
      <>
        <p class="notice good" role="status">
          {t('Copy the token now. It is stored nowhere, and cannot be shown again.')}
        </p>
        {value.awaits && <p class="notice wait">{t('It works once a second user has approved it.')}</p>}
        <label>
          {t('Token')}
          <input
            name="token"
            readOnly
            value={value.token}
            onFocus={({ currentTarget }) => currentTarget.select()}
          />
        </label>
      </>
    );
  }
  return (
    <>
      <Form
        schema={description.tokenGrant}
        submit={(grant) => run(() => client.issueToken(grant as Tokens['input']))}
      >
        <button class="primary" aria-busy={isBusy}>
          {t('Send')}
        </button>
      </Form>
      {error && <Failure error={error} />}
    </>
  );
}

const FIELDS = [
  'user',
  'role',
  'participant',
  'label',
  'readOnly',
  'tokenId',
  'issuedAt',
  'expiresAt',
] as const;

export function Users(): JSX.Element {
  const { show, description, caller } = useSession();
  const issue = description.find('commands', 'revoke-token') && (
    <button
      type="button"
      class="primary"
      aria-haspopup="dialog"
      onClick={() => show(t('Issue a token'), <Issue />)}
    >
      {t('Issue a token')}
    </button>
  );
  return (
    <>
      <ListPanel
        list="tokens"
        title="Tokens"
        note="A token stops working when it expires or is revoked."
        query={{ status: 'active' }}
        fields={FIELDS}
        start={{ searchBy: 'user' }}
        tools={issue}
        actions={({ tokenId }) =>
          tokenId === caller.id ? (
            <span class="note">{t('In use here')}</span>
          ) : (
            <CommandButton command="revoke-token" preset={{ tokenId }} />
          )
        }
      />
      <ListPanel
        list="tokens"
        title="Revoked tokens"
        query={{ status: 'revoked' }}
        fields={FIELDS}
        start={{ searchBy: 'user' }}
        isOptional
      />
    </>
  );
}
