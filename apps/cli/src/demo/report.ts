import { type Decimal, decimal, type IsoDate, type Numeric, sumOf } from '@seisan/kernel';
import type { Client } from '../client';
import { print } from '../terminal';

export interface Instruction {
  readonly id: string;
  readonly participant: string;
  readonly kind: string;
  readonly direction: 'pay' | 'receive' | 'deliver' | 'collect';
  readonly amount: Decimal;
  readonly status: string;
}

interface MarginBalance {
  readonly participant: string;
  readonly requirement: Decimal;
  readonly collateral: Decimal;
}

export interface MarginCall {
  readonly purpose: string;
  readonly account: string;
  readonly participant: string;
  readonly amount: Decimal;
}

export function yen(amount: Numeric): string {
  return `¥${decimal(amount).replace(/\B(?=(\d{3})+$)/g, ',')}`;
}

function row(firm: string, ...cells: string[]): string {
  return `  ${firm.padEnd(8)}${cells.map((cell, index) => cell.padStart(index === 0 ? 26 : 17)).join('')}`;
}

/** What the close came to for each firm, read back through the API. */
export async function printClose(
  client: Client,
  firms: readonly string[],
  valueDate: IsoDate,
): Promise<void> {
  const instructions = await client.all<Instruction>('settlement-instructions', {
    valueDate,
    kind: 'derivatives',
  });
  const balances = await client.all<MarginBalance>('margin-balances');
  const calls = await client.all<MarginCall>('margin-calls', { purpose: 'margin', status: 'open' });

  print(row('', `payment on ${valueDate}`, 'margin', 'collateral', 'call'));
  for (const firm of firms) {
    const own = <T extends { participant: string }>(items: T[]): T[] =>
      items.filter((each) => each.participant === firm);
    const [payment] = own(instructions);
    const verb = payment?.status === 'withheld' ? 'withheld' : `${payment?.direction ?? ''}s`;
    const called = sumOf(own(calls).map(({ amount }) => amount));
    print(
      row(
        firm,
        payment ? `${verb} ${yen(payment.amount)}` : '-',
        yen(sumOf(own(balances).map(({ requirement }) => requirement))),
        yen(sumOf(own(balances).map(({ collateral }) => collateral))),
        called.gt(0) ? yen(called) : '-',
      ),
    );
  }
}
