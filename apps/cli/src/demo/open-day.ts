import { addBusinessDays, big, type Decimal, decimal, type IsoDate, known } from '@seisan/kernel';
import { Client, type Order } from '../client';
import { decision, fundScenario } from './firms';
import type { Market } from './market';
import { sendEach } from './sending';
import type { Tokens } from './way-in';

/** The bank has taken it, and the books do not know. */
const BANK_CHARGE = 5500;

/** Far enough ahead to move nothing that the demonstration has open. */
const DAYS_TO_CLOSURE = 30;

async function compareWithBank(client: Client, date: IsoDate): Promise<void> {
  const [bank] = await client.all<{ amount: Decimal }>('balances', {
    book: 'bank',
    asset: 'JPY',
    asOf: date,
  });
  const stated = big(known(bank, 'a bank balance').amount).abs().minus(BANK_CHARGE);
  await client.api.upload('statement', new Blob([`balance\n${decimal(stated)}\n`]), { date });
}

/** Gives each role something to do on the morning after the story, and issues the tokens to do it with. */
export async function leaveWorkWaiting(
  operator: Client,
  approver: Client,
  market: Market,
): Promise<Omit<Tokens, 'operator' | 'approver'>> {
  const lastClose = known(market.days.at(-1), 'a last day');
  const today = addBusinessDays(lastClose, 1);
  const amendment = (parameter: string, value: unknown, reason: string, effectiveDate = today): Order =>
    decision('amend-parameter', reason, { parameter, value, effectiveDate });
  const moves = [{ factor: market.underlying, percent: '-30' }];

  await compareWithBank(operator, lastClose);
  await sendEach(operator, [
    ...market.otherBusiness.flatMap(({ mornings }) => mornings?.[today] ?? []),
    fundScenario('CRASH', moves),
    decision('declare-closure', 'The systems are being moved.', {
      date: addBusinessDays(today, DAYS_TO_CLOSURE),
    }),
    amendment('confirm-deposits', true, 'As on a live ledger.'),
    amendment('second-approval', true, 'As on a live ledger.'),
  ]);
  await sendEach(approver, [
    amendment('collateral-interest-rate', '0.5', 'Rates have risen.', addBusinessDays(today, 5)),
  ]);

  const participant = await operator.issueToken('participant', 'ALPHA');
  const notice = {
    account: 'ALPHA-H',
    purpose: 'margin',
    asset: 'JPY',
    amount: '50000000',
    reference: 'WIRE-1',
  };
  await new Client(operator.url, participant).send('deposit-collateral', notice);
  return {
    participant,
    auditor: await operator.issueToken('auditor'),
    regulator: await operator.issueToken('regulator'),
    market: await operator.issueToken('market'),
  };
}
