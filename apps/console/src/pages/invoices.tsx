import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CsvButton } from '../parts/download';
import { ListPanel } from '../parts/list-panel';
import { Paper } from '../parts/paper';
import { Table } from '../parts/table';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped, negated } from '../wording/figures';
import { t, wordFor } from '../wording/language';

type Invoice = ItemOf<'invoices'>;

function Bill({ bill }: { readonly bill: Invoice }): JSX.Element {
  const { invoice, participant, month, date, dueDate, lines, fees, taxRate, tax, interest, total } = bill;
  const sums: [string, string][] = [
    [t('Fees before tax'), fees],
    [t('Consumption tax at {rate}%', { rate: taxRate }), tax],
    [t('Less interest on collateral'), negated(interest)],
    [total.startsWith('-') ? t('Total, which the clearing house pays') : t('Total to pay'), total],
  ];
  return (
    <Paper
      title="Invoice"
      participant={participant}
      facts={[
        [t('Number'), invoice],
        [t('Month'), month],
        [t('Issued on'), date],
        [t('Due on'), dueDate],
      ]}
      tools={<CsvButton list="invoice-lines" query={{ invoice }} name={invoice} />}
    >
      <Table
        rows={lines}
        columns={[
          { name: 'item', cell: ({ name }) => <span translate={false}>{name}</span> },
          { name: 'service', cell: ({ service }) => wordFor(service) },
          { name: 'amount', isFigure: true, cell: ({ amount }) => grouped(amount) },
        ]}
      />
      <div class="sum">
        <Table
          rows={sums}
          columns={[
            { name: 'total', cell: ([title]) => title },
            { name: 'yen', isFigure: true, cell: ([, amount]) => grouped(amount) },
          ]}
        />
      </div>
    </Paper>
  );
}

/** A participant arrives at its latest invoice. */
export function Invoices(): JSX.Element {
  const { client, caller } = useSession();
  const [chosen, choose] = useState<Invoice>();
  const latest = useView(
    async (moment) =>
      caller.participant ? (await client.page('invoices', { ...moment, sort: '-date', limit: 1 })).items : [],
    'latest',
  );
  const bill = chosen ?? latest.value?.[0];
  const open = (invoice: Invoice): void => {
    choose(invoice);
    scrollTo(0, 0);
  };
  return (
    <>
      {bill && <Bill bill={bill} />}
      <ListPanel
        list="invoices"
        fields={['invoice', 'participant', 'month', 'dueDate', 'fees', 'tax', 'interest', 'total']}
        headings={{ interest: t('Less interest') }}
        start={{ sort: '-date', searchBy: 'participant' }}
        empty="No invoice has been issued yet."
        actions={(invoice) => (
          <button type="button" onClick={() => open(invoice)}>
            {t('Show')}
          </button>
        )}
      />
      <ListPanel
        list="fees"
        fields={['date', 'account', 'name', 'activity', 'trades', 'lots', 'amount']}
        headings={{ trades: t('Trades charged singly') }}
        start={{ sort: '-date' }}
      />
    </>
  );
}
