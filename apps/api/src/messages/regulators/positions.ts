import { amount, type Elements, signed } from '@seisan/formats';
import { entryOf, known } from '@seisan/kernel';
import { lists } from '@seisan/read-models';
import { atLeastOne, type Message, refuseIfMissing } from '../message';

export const accountPositionReport: Message = {
  definition: 'auth.068.001.01',
  summary: "Each account's listed, swap and OTC JGB positions at the last close",
  audience: 'confidential',
  compose(now) {
    const values = now.atLastClose().all(lists.positionValues);
    const unpriced = values.filter(({ grossNotional }) => grossNotional === undefined);
    refuseIfMissing(
      'a price',
      'record-prices',
      unpriced.map(({ product }) => product),
    );
    const byAccount = new Map<string, Elements[]>();
    for (const { account, product, currency, grossNotional, netNotional, marketValue } of values) {
      entryOf(byAccount, account, () => []).push({
        PdctId: product,
        GrssNtnl: amount(known(grossNotional, 'a notional'), currency),
        NetNtnl: signed(known(netNotional, 'a notional'), currency),
        GrssMktVal: amount(known(marketValue, 'a value'), currency),
      });
    }
    const portfolios = Array.from(byAccount, ([Id, Pos]) => ({ Id: { Id, SchmeNm: 'POSI' }, Pos }));
    return { CCPAcctPosRpt: { Prtfl: atLeastOne(portfolios, 'No position was open at the last close') } };
  },
};
