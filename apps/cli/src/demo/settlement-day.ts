import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Client, Order } from '../client';
import { clockTo, deposit, order } from './firms';
import type { Business } from './market';
import type { Instruction, MarginCall } from './report';
import { sendEach } from './sending';

/** Nothing goes out before it has come in. */
const IN_TURN = ['deliver', 'pay', 'collect', 'receive'] as const;

interface Payers {
  /** Asked once for each call and payment. */
  canPay(debt: { participant: string; amount: Decimal }): boolean;
  readonly shortDeliveries: NonNullable<Business['shortDeliveries']>;
}

async function meetCalls(client: Client, payers: Payers): Promise<void> {
  const calls = await client.all<MarginCall>('margin-calls', { status: 'open' });
  await sendEach(
    client,
    calls
      .filter((call) => payers.canPay(call))
      .map(({ account, amount, purpose }) => deposit(account, amount, purpose)),
  );
}

/** A day's margin calls, payments and deliveries, up to 15:00. Each firm meets them if it can. */
export async function settleDay(client: Client, date: IsoDate, payers: Payers): Promise<void> {
  const pending = (filters: Record<string, string>): Promise<Instruction[]> =>
    client.all<Instruction>('settlement-instructions', { valueDate: date, status: 'pending', ...filters });
  const confirmation = ({ id }: Instruction): Order =>
    order('confirm-settlement', { instruction: id, quantity: payers.shortDeliveries[id] });

  await meetCalls(client, payers);
  for (const direction of IN_TURN) {
    // Under DVP, securities are released without a confirmation, and money only after the cut-off.
    const due = (await pending({ direction })).filter((each) =>
      direction === 'pay' ? payers.canPay(each) : direction === 'deliver' || each.kind !== 'dvp',
    );
    await sendEach(client, due.map(confirmation));
  }
  await sendEach(client, [clockTo(date, '14:00')]);
  // Swaps are margined again at noon.
  await meetCalls(client, payers);
  await sendEach(client, [
    ...(await pending({ kind: 'dvp', direction: 'receive' })).map(confirmation),
    clockTo(date, '15:00'),
  ]);
}
