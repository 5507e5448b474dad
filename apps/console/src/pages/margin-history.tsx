import type { ItemOf } from '@seisan/typed-client';
import Big from 'big.js';
import type { JSX } from 'preact';
import { Panel } from '../parts/panel';
import { Plot } from '../parts/plot';
import { Awaiting, Empty } from '../parts/states';
import { useWhose } from '../parts/whose';
import { useAnswer, useCloses, useLedger, useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { t } from '../wording/language';

const CLOSES_PLOTTED = 20;

type Balance = ItemOf<'margin-balances'>;

function recordOf(account: string, short: number, closes: number): string {
  if (closes > 1)
    return t('{account} was short at {short} of the last {closes} closes.', { account, short, closes });
  return short > 0
    ? t('{account} was short at the last close.', { account })
    : t('{account} was covered at the last close.', { account });
}

/** The balance as of each of the last closes, which never changes, and then as it stands. */
function History({ balance }: { readonly balance: Balance }): JSX.Element {
  const { client } = useSession();
  const { account } = balance;
  const today = useLedger().value?.businessDate;
  const closes = useCloses().value?.slice(-CLOSES_PLOTTED);
  const history = useAnswer(async () => {
    if (!closes) return undefined;
    const read = async ({ date, position }: ItemOf<'closed-days'>): Promise<Balance[]> =>
      (await client.all('margin-balances', { account, asOf: String(position) })).map((each) => ({
        ...each,
        date,
      }));
    return (await Promise.all(closes.map(read))).flat();
  }, [account, closes]);
  return (
    <Awaiting answer={history} empty="No day has closed yet.">
      {(days) => {
        const pointsOf = (field: 'requirement' | 'collateral'): [string, string][] =>
          [...days, { ...balance, date: today }].map((day) => [day.date ?? '', day[field]]);
        const short = days.filter(({ excess }) => excess.startsWith('-')).length;
        return (
          <>
            <p class={short > 0 ? 'notice wait' : 'note'}>{recordOf(account, short, days.length)}</p>
            <Plot
              title="Margin against collateral"
              series={[
                { title: 'Collateral', look: 'cover', points: pointsOf('collateral') },
                { title: 'Requirement', look: 'risk', points: pointsOf('requirement') },
              ]}
            />
          </>
        );
      }}
    </Awaiting>
  );
}

/** One account at a time, since a customer's excess does not cover the house account. It opens on the least covered. */
export function MarginHistory(): JSX.Element {
  const { client } = useSession();
  const [account, picker] = useWhose('account', t('Another account'));
  const found = useView(
    async (moment) => {
      if (account)
        return (
          await client.page('margin-balances', { ...moment, search: account, searchBy: 'account', limit: 1 })
        ).items;
      const { items } = await client.page('margin-balances', { ...moment, sort: 'excess', limit: 100 });
      const margined = items.filter(({ requirement }) => new Big(requirement).gt(0));
      return margined.length > 0 ? margined : items;
    },
    ['least covered', account],
  );
  return (
    <Panel title="Margin against collateral" tools={picker}>
      <Awaiting answer={found} empty="Nothing matches.">
        {([balance]) => (balance ? <History balance={balance} /> : <Empty />)}
      </Awaiting>
    </Panel>
  );
}
