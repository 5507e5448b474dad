import { freshKey, type ItemOf, type SeisanApi } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CommandButton } from '../parts/forms';
import { ItemsPanel, ListPanel } from '../parts/list-panel';
import { type Tile, Tiles } from '../parts/panel';
import { Reason } from '../parts/reason';
import { Awaiting, Failure } from '../parts/states';
import { Table } from '../parts/table';
import type { Bulk } from '../parts/ticking';
import { useAction, useList } from '../shell/answers';
import { useSession } from '../shell/session';
import { inCurrencies } from '../wording/figures';
import { t } from '../wording/language';
import { dueBy, INSTRUCTION_FIELDS, isOwedByHouse, useDues } from './dues';

type Instruction = ItemOf<'settlement-instructions'>;
type Result = SeisanApi['batchResult'];

/** An operator could take "Pay" to mean that the clearing house pays. */
const headings = (): Record<string, string> => ({ direction: t('Participant is to') });

function tileOf(title: string, instructions: readonly Instruction[]): Tile {
  return {
    title,
    figure: inCurrencies(instructions),
    note: t('Instructions: {count}', { count: instructions.length }),
  };
}

function Results({
  sent,
  results,
}: {
  readonly sent: readonly Instruction[];
  readonly results: readonly Result[];
}): JSX.Element {
  const refused = results.flatMap(({ ok, code = '', detail = '', rule }, place) =>
    ok ? [] : [{ id: sent[place]?.id, code, detail, rule }],
  );
  return (
    <>
      <p class={refused.length > 0 ? 'notice wait' : 'notice good'} role="status">
        {t('Confirmed: {confirmed}. Refused: {refused}.', {
          confirmed: results.length - refused.length,
          refused: refused.length,
        })}
      </p>
      {refused.length > 0 && (
        <Table
          rows={refused}
          columns={[
            { name: 'instruction', cell: ({ id }) => id },
            {
              name: 'reason',
              cell: (problem) => (
                <div class="prose">
                  <Reason problem={problem} />
                </div>
              ),
            },
          ]}
        />
      )}
    </>
  );
}

/** Money comes in before any goes out. Each names the amount that was shown, so one revised meanwhile is refused. */
function Confirmation({ chosen }: { readonly chosen: readonly Instruction[] }): JSX.Element {
  const { client, reach } = useSession();
  const [key] = useState(freshKey);
  const { value, error, isBusy, run } = useAction<Result[]>();
  const [inward, outward] = [chosen.filter((each) => !isOwedByHouse(each)), chosen.filter(isOwedByHouse)];
  const sent = [...inward, ...outward];
  const confirm = async (): Promise<Result[]> => {
    const orders = sent.map(({ id, direction, amount, instrument }) => ({
      command: 'confirm-settlement' as const,
      body: { instruction: id, direction, ...(instrument === undefined && { amount }) },
    }));
    const results = await client.sendAll(orders, { key });
    reach(results.reduce((last, { position }) => Math.max(last, position), 0));
    return results;
  };
  return (
    <>
      <p class="note">{t('Confirm only what the bank or the depository says has moved.')}</p>
      <Tiles tiles={[tileOf(t('From participants'), inward), tileOf(t('To participants'), outward)]} />
      {value ? (
        <Results sent={sent} results={value} />
      ) : (
        <div class="actions">
          <button type="button" class="primary" aria-busy={isBusy} onClick={() => run(confirm)}>
            {t('Confirm')}
          </button>
        </div>
      )}
      {error && <Failure error={error} />}
    </>
  );
}

function Confirmable({
  title,
  rows,
  empty,
}: {
  readonly title: string;
  readonly rows: readonly Instruction[];
  readonly empty: string;
}): JSX.Element {
  const { description, show } = useSession();
  const mayConfirm = description.find('commands', 'confirm-settlement');
  const bulk: Bulk<Instruction> = {
    keyOf: ({ id }) => id,
    tools: (chosen) => (
      <button
        type="button"
        class="primary"
        aria-haspopup="dialog"
        disabled={chosen.length === 0}
        onClick={() => show(t('Confirm settlements'), <Confirmation chosen={chosen} />)}
      >
        {t('Confirm {count} chosen', { count: chosen.length })}
      </button>
    ),
  };
  return (
    <ItemsPanel
      list="settlement-instructions"
      title={title}
      rows={rows}
      fields={INSTRUCTION_FIELDS.filter((field) => field !== 'status')}
      headings={headings()}
      empty={empty}
      bulk={mayConfirm && bulk}
      actions={({ id }) =>
        mayConfirm && (
          <CommandButton command="confirm-settlement" title="Confirm" preset={{ instruction: id }} />
        )
      }
    />
  );
}

export function OverduePayments(): JSX.Element {
  const overdue = useList('settlement-instructions', { status: 'overdue' });
  return (
    <Awaiting answer={{ ...overdue, value: overdue.value && { rows: overdue.value } }}>
      {({ rows }) => (
        <>
          <Confirmable
            title="Overdue from participants"
            rows={rows.filter((each) => !isOwedByHouse(each))}
            empty="Nothing is overdue."
          />
          <Confirmable
            title="Overdue from the clearing house"
            rows={rows.filter(isOwedByHouse)}
            empty="Nothing is overdue."
          />
        </>
      )}
    </Awaiting>
  );
}

export function Payments(): JSX.Element {
  return (
    <>
      <OverduePayments />
      <Awaiting answer={useDues()}>
        {({ today, instructions }) => (
          <Confirmable
            title="To confirm today"
            rows={dueBy(today, instructions).filter(({ status }) => status === 'pending')}
            empty="Nothing is due."
          />
        )}
      </Awaiting>
      <ListPanel
        list="settlement-instructions"
        fields={INSTRUCTION_FIELDS}
        headings={headings()}
        start={{ sort: '-valueDate', searchBy: 'participant' }}
      />
    </>
  );
}
