import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CsvButton } from '../parts/download';
import { Choice } from '../parts/panel';
import { Paper } from '../parts/paper';
import { Awaiting } from '../parts/states';
import { type Column, Table } from '../parts/table';
import { useWhose } from '../parts/whose';
import { useAnswer, useCloses } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, total } from '../wording/figures';
import { label, t, wordFor } from '../wording/language';

type Line = ItemOf<'statements'>;
type Section = Line['section'];

const ALWAYS_SHOWN: readonly Section[] = [
  'opening',
  'trades',
  'marks',
  'fees',
  'collateral',
  'payments',
  'closing',
];

function nameOf(section: Section): string {
  const names: Partial<Record<Section, string>> = {
    opening: t('Opening balance'),
    instructed: t('Due for securities, swaps and repos'),
    fees: t('Fees and interest'),
    closing: t('Closing balance'),
  };
  return names[section] ?? wordFor(section, 'section');
}

type Money = (amount: string) => JSX.Element | string;

/** Keeps the whole yen of every line one under another. */
const withFraction: Money = (amount) => {
  const [whole, fraction] = grouped(amount).split('.');
  return (
    <>
      {whole}
      <small class="fraction">{fraction && `.${fraction}`}</small>
    </>
  );
};

const columnsOf = (money: Money): Column<Line>[] => [
  { name: 'account', cell: ({ account }) => account },
  { name: 'about', cell: ({ about }) => <span class="id">{about}</span> },
  { name: 'event', cell: ({ event }) => event && label(event, 'events') },
  { name: 'count', isFigure: true, cell: ({ count }) => count && grouped(count) },
  { name: 'quantity', isFigure: true, cell: ({ quantity }) => quantity && grouped(quantity) },
  { name: 'amount', isFigure: true, cell: ({ amount }) => money(amount) },
  { name: 'balance', isFigure: true, cell: ({ balance }) => balance && money(balance) },
];

function Lines({
  section,
  lines,
  money,
}: {
  readonly money: Money;
  readonly section: Section;
  readonly lines: readonly Line[];
}): JSX.Element {
  return (
    <>
      <h3>
        {nameOf(section)}{' '}
        {lines[0]?.balance === undefined && (
          <small class="note">{t('For information: not in the balance')}</small>
        )}
      </h3>
      <Table
        rows={lines}
        columns={columnsOf(money).filter(({ name }) => lines.some((line) => name in line))}
      />
    </>
  );
}

function Statement({
  participant,
  date,
}: {
  readonly participant: string;
  readonly date: string;
}): JSX.Element {
  const { client, description, asOf } = useSession();
  const query = { participant, date };
  const statement = useAnswer(
    () => client.all('statements', { ...query, asOf: asOf?.toString() }),
    [query, asOf],
  );
  const sections = (description.find('lists', 'statements')?.item?.properties?.section?.enum ??
    []) as Section[];
  return (
    <Awaiting answer={statement} empty="That participant has no statement for that day.">
      {(lines) => {
        const linesOf = (section: Section): Line[] => lines.filter((line) => line.section === section);
        const summed = sections.filter(
          (section) => ALWAYS_SHOWN.includes(section) || linesOf(section)[0]?.balance !== undefined,
        );
        const hasFractions = lines.some(({ amount }) => amount.includes('.'));
        const money = hasFractions ? withFraction : grouped;
        const itemised = sections.filter((section) => linesOf(section)[0]?.account !== undefined);
        return (
          <Paper
            title="Daily statement"
            participant={participant}
            facts={[[t('Business day'), date]]}
            tools={<CsvButton list="statements" query={query} name={`statement-${participant}-${date}`} />}
          >
            <p class="note">
              {t('In yen. A positive amount is in the participant’s favour.')}{' '}
              {hasFractions && t('Fractions of a yen are kept until they are invoiced or paid.')}
            </p>
            <div class="sum">
              <Table
                rows={summed}
                columns={[
                  { name: 'section', cell: nameOf },
                  {
                    name: 'amount',
                    isFigure: true,
                    cell: (section) => money(total(linesOf(section).map(({ amount }) => amount))),
                  },
                ]}
              />
            </div>
            {itemised.map((section) => (
              <Lines key={section} section={section} lines={linesOf(section)} money={money} />
            ))}
          </Paper>
        );
      }}
    </Awaiting>
  );
}

export function Statements(): JSX.Element {
  const { client, caller } = useSession();
  const own = caller.participant;
  const [named, picker] = useWhose('participant', t('Another participant'));
  const first = useAnswer(
    async () =>
      own ?? (await client.page('participants', { status: 'active', limit: 1 })).items[0]?.participant ?? '',
    own,
  );
  const [chosen, choose] = useState('');
  const participant = named ?? first.value;
  return (
    <Awaiting answer={useCloses()} empty="No day has closed yet.">
      {(closes) => {
        const dates = closes.map(({ date }) => date).reverse();
        const date = dates.includes(chosen) ? chosen : (dates[0] ?? '');
        return (
          <>
            <div class="browsing">
              {!own && picker}
              <Choice title="Business day" options={dates} value={date} choose={choose} />
            </div>
            <Awaiting answer={{ ...first, value: participant }}>
              {(whose) => <Statement participant={whose} date={date} />}
            </Awaiting>
          </>
        );
      }}
    </Awaiting>
  );
}
