import type { ItemOf } from '@seisan/typed-client';
import type { JSX } from 'preact';
import { CommandButton } from '../parts/forms';
import { ListPanel } from '../parts/list-panel';
import { type Column, SHORT_PAGE_ROWS } from '../parts/table';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { grouped } from '../wording/figures';
import { t } from '../wording/language';

type Held = ItemOf<'valued-positions'>;

export function Exercise(): JSX.Element {
  const { client } = useSession();
  const declarations = useView(async (moment) => {
    const { businessDate } = await client.get('ledger', moment);
    return client.all('exercise-declarations', { date: businessDate, ...moment });
  }, 'declarations').value;
  const declared = (held: Held, intent: 'exercised' | 'waived'): number =>
    declarations?.find(
      ({ account, instrument }) => account === held.account && instrument === held.instrument,
    )?.[intent] ?? 0;
  const columnOf = (intent: 'exercised' | 'waived'): Column<Held> => ({
    name: intent,
    heading: intent === 'exercised' ? t('To be exercised') : t('To be waived'),
    isFigure: true,
    cell: (held) => (declarations ? grouped(declared(held, intent)) : '…'),
  });
  const actions = (held: Held): JSX.Element | false => {
    const { account, instrument, long } = held;
    const quantity = long - declared(held, 'exercised') - declared(held, 'waived');
    return (
      quantity > 0 && (
        <>
          <CommandButton
            command="exercise-option"
            title="Exercise"
            preset={{ account, instrument, quantity }}
          />
          <CommandButton command="waive-exercise" title="Waive" preset={{ account, instrument, quantity }} />
        </>
      )
    );
  };
  return (
    <>
      <ListPanel
        list="valued-positions"
        title="Options held"
        query={{ type: 'option', side: 'long' }}
        fields={[
          'account',
          'instrument',
          'right',
          'strike',
          'lastTradingDay',
          'long',
          columnOf('exercised'),
          columnOf('waived'),
        ]}
        start={{ sort: 'lastTradingDay' }}
        pageRows={SHORT_PAGE_ROWS}
        empty="You hold no options."
        actions={actions}
      />
      <ListPanel
        list="exercise-declarations"
        note="The close of each day acts on that day’s declarations."
        start={{ sort: '-date' }}
      />
      <ListPanel list="exercises" start={{ sort: '-date' }} />
    </>
  );
}
