import type { QueryOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Events } from '../parts/events';
import { Form } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { Panel, Tiles } from '../parts/panel';
import { Awaiting } from '../parts/states';
import { SHORT_PAGE_ROWS } from '../parts/table';
import { useAnswer } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped } from '../wording/figures';
import { t } from '../wording/language';
import { INSTRUCTION_FIELDS } from './dues';

const LATEST_EVENTS = 20;

export function EventStreams(): JSX.Element {
  const { description, head, asOf } = useSession();
  const [filters, setFilters] = useState<QueryOf<'events'>>({});
  const isFiltered = Object.keys(filters).length > 0;
  const latest = { from: Math.max((asOf ?? head) - LATEST_EVENTS + 1, 1) };
  return (
    <>
      <Panel
        title="Choose a stream"
        note="A subject is an account, a participant, a trade or an instrument, such as ALPHA-H."
      >
        <Form schema={description.find('lists', 'events')?.input ?? {}} submit={setFilters}>
          <button class="primary">{t('Show')}</button>
        </Form>
      </Panel>
      <Panel title={isFiltered ? t('Events') : t('Latest events')}>
        <Events query={isFiltered ? filters : latest} isTail={!isFiltered} />
      </Panel>
    </>
  );
}

export function Books(): JSX.Element {
  return (
    <>
      <ListPanel
        list="trial-balance"
        pageRows={SHORT_PAGE_ROWS}
        note="Every asset must total zero. Choose any amount to see the events behind it."
      />
      <ListPanel list="positions" pageRows={SHORT_PAGE_ROWS} />
      <ListPanel
        list="margin-balances"
        pageRows={SHORT_PAGE_ROWS}
        fields={['account', 'requirement', 'collateral', 'excess']}
      />
      <ListPanel
        list="settlement-instructions"
        pageRows={SHORT_PAGE_ROWS}
        fields={INSTRUCTION_FIELDS}
        start={{ sort: '-valueDate' }}
      />
      <ListPanel list="balances" />
    </>
  );
}

export function Verification(): JSX.Element {
  const { client } = useSession();
  const verdict = useAnswer(() => client.get('verification'), 'verification');
  return (
    <>
      <Panel
        title="The journal"
        note="The server reads its whole journal now: the hash chain, the postings and each close. To rely on no server, run seisan verify on an export."
        tools={
          <button type="button" onClick={verdict.retry}>
            {t('Check again')}
          </button>
        }
      >
        <Awaiting answer={verdict}>
          {({
            ok,
            position = 0,
            commits = 0,
            closes = 0,
            unsignedCloses = [],
            hash,
            firstBadPosition = 0,
            problem,
          }) =>
            ok ? (
              <>
                <p class="notice good" role="status">
                  <b>{t('The journal is whole.')}</b> <code>{hash}</code>
                </p>
                <Tiles
                  tiles={[
                    { title: 'Events', figure: grouped(position) },
                    { title: 'Commits', figure: grouped(commits) },
                    { title: 'Closes', figure: grouped(closes) },
                    {
                      title: 'Unsigned closes',
                      figure: grouped(unsignedCloses.length),
                      tone: unsignedCloses.length > 0 ? 'wait' : undefined,
                    },
                  ]}
                />
              </>
            ) : (
              <p class="notice bad" role="alert">
                <b>{t('The journal is damaged at position {position}.', { position: firstBadPosition })}</b>{' '}
                {problem}
              </p>
            )
          }
        </Awaiting>
      </Panel>
      <ListPanel
        list="checkpoints"
        title="Signed closes"
        fields={['date', 'position', 'hash']}
        empty="No day has closed yet."
      />
    </>
  );
}
