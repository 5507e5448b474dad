import { maySend, schemaOf } from '@seisan/kernel';
import { Books, callerFor } from '@test/books';
import { given } from '@test/given';
import { sendAs } from '@test/operators';
import { admit, closeAt, future, judgement, list, type Order, order, trade } from '@test/orders';
import { sampleOf } from '@test/samples';
import { COMMANDS } from '../../apps/api/src/commands/instructions';

const qualifications = ['index', 'cash', 'jgb-futures', 'swaps'];
const business = [
  [['ALPHA', 'RIVAL', 'CEDAR'].map((firm) => admit(firm, { qualifications })), list(future)],
  [trade('T1', 'FUT', 'ALPHA-H', 'CEDAR-H', 2, '35000'), closeAt({ FUT: '35000' })],
];
const suspension = order('suspend-novation', { participant: 'RIVAL', ground: 'breach', ...judgement });
const transfer = { from: 'ALPHA-H', to: 'RIVAL-H', instrument: 'FUT', side: 'buy', quantity: 1 };

/** ALPHA acts for itself, and names the rival wherever a command has room for another firm. */
const FIELDS = {
  ...transfer,
  ...{
    account: 'ALPHA-H',
    participant: 'ALPHA',
    tradeId: 'T1',
    counterparty: 'RIVAL-H',
    futuresAccount: 'RIVAL-H',
  },
  ...{ broker: 'RIVAL', agent: 'RIVAL', successor: 'RIVAL', nonClearing: 'RIVAL' },
};

describe("a rival's unannounced measure", () => {
  it.each<[string, Order]>([
    ['a suspension', suspension],
    ['an application to leave', order('apply-to-leave', { participant: 'RIVAL' })],
  ])("changes the answer to none of a participant's commands: %s", async (_name, measure) => {
    const answers = async (...before: Order[]) => {
      const books = await Books.open();
      await books.run(business, before, closeAt({ FUT: '35000' }));
      const found: Record<string, unknown> = {};
      for (const command of COMMANDS.values()) {
        if (!maySend('participant', command)) continue;
        const sent = order(command.name, sampleOf(schemaOf(command.body), FIELDS) as object);
        const { events, rejection } = await sendAs(books, callerFor('ALPHA'), sent, { dryRun: true });
        found[command.name] = rejection ?? events.map(({ type }) => type);
      }
      await books.close();
      return found;
    };
    const usual = await answers();
    expect(usual).toMatchObject({
      'request-transfer': ['TransferRequested'],
      'give-up': ['GiveUpOffered'],
      'register-cross-margin-user': ['CrossMarginUserRegistered'],
    });
    expect(await answers(measure)).toEqual(usual);
  });

  it('is not in the refusal of a transfer of lots that are not there', () =>
    given(business, suspension)
      .when(order('request-transfer', { ...transfer, quantity: 3 }, 'ALPHA'))
      .thenRefused('transfer-exceeds-position'));

  it('still keeps the lots from it', () =>
    given(business, suspension, order('request-transfer', transfer, 'ALPHA'))
      .when(
        order('accept-transfer', { transfer: 'PT-20250402-ALPHA-H-1' }, 'RIVAL'),
        order('approve-transfer', { transfer: 'PT-20250402-ALPHA-H-1', ...judgement }),
      )
      .thenRefused('novation-suspended'));
});
