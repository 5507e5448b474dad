import type { ItemOf } from '@seisan/typed-client';
import type { Column } from '../parts/table';
import { type Answer, useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { label } from '../wording/language';

export interface Dues {
  readonly today: string;
  readonly instructions: ItemOf<'settlement-instructions'>[];
  readonly calls: ItemOf<'margin-calls'>[];
}

/** Everything instructed or called that has not been met, the earliest deadline first. */
export function useDues(): Answer<Dues> {
  const { client } = useSession();
  return useView(async (moment) => {
    const { businessDate, position } = await client.get('ledger', moment);
    const asOf = String(position);
    const [instructions, calls] = await Promise.all([
      Promise.all(
        (['overdue', 'pending'] as const).map((status) =>
          client.all('settlement-instructions', { status, asOf }),
        ),
      ),
      Promise.all(
        (['overdue', 'open'] as const).map((status) => client.all('margin-calls', { status, asOf })),
      ),
    ]);
    const byDeadline = (a: { deadline: string }, b: { deadline: string }): number =>
      Date.parse(a.deadline) - Date.parse(b.deadline);
    return {
      today: businessDate,
      instructions: instructions.flat().sort(byDeadline),
      calls: calls.flat().sort(byDeadline),
    };
  }, 'dues');
}

export function dueBy<Due extends { readonly deadline: string }>(date: string, dues: readonly Due[]): Due[] {
  return dues.filter(({ deadline }) => Date.parse(deadline) <= Date.parse(`${date}T23:59:59+09:00`));
}

/** With `receive` or `collect` it is the clearing house that must pay or deliver. */
export function isOwedByHouse({ direction }: { readonly direction?: string }): boolean {
  return direction === 'receive' || direction === 'collect';
}

const ASSET: Column<ItemOf<'settlement-instructions'>> = {
  name: 'instrument',
  get heading() {
    return label('asset');
  },
  cell: ({ instrument, currency = 'JPY' }) => instrument ?? currency,
};

export const INSTRUCTION_FIELDS = [
  'id',
  'participant',
  'direction',
  ASSET,
  ['amount', 'quantity'],
  'deadline',
  'status',
] as const;
