import { decimal, type DomainEvent, entryOf, is, type IsoDate, OWN_RULE, sumOf } from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { instruct } from '../../../house/settlement/events';
import { grossLegs, jgbDeadlines } from '../../../house/settlement/gross-delivery';
import { netPayment } from '../../../house/settlement/net-payment';
import { DIRECTIONS, isPayment, signedAmount } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithJgbOtc } from '../define';
import { giveUp, isIssueLeg, type Leg, legsByAccount } from '../legs';
import { JGB_OTC } from '../state';
import { valueOfLegs } from '../valuation';
import { isFrozen } from './marking';

export const jgbOtcPaymentDeadlines = defineParameter({
  name: 'jgb-otc-payment-deadlines',
  summary: 'When OTC JGB payments are made, other than those against a delivery',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '10:00', receive: '11:00' },
});

/** An account's obligations in an asset for one day came to nothing, so nothing is instructed. */
export const JgbOtcLegsCancelledOut = defineEvent<{ account: string; asset: string; valueDate: IsoDate }>({
  type: 'JgbOtcLegsCancelledOut',
  summary: "An account's OTC JGB obligations for a day netted to nothing.",
  subjects: ({ account }) => [`account:${account}`],
});

interface Net {
  readonly account: string;
  readonly asset: string;
  readonly valueDate: IsoDate;
  readonly legs: Leg[];
}

function instructing(
  name: string,
  includes: (leg: Leg) => boolean,
  instructNet: (state: WithJgbOtc, net: Net, id: string) => DomainEvent[],
): Stage {
  return {
    name,
    plan(state) {
      const valueDate = nextBusinessDay(state);
      const nets = new Map<string, Net>();
      for (const [account, legs] of legsByAccount(state)) {
        if (isFrozen(state, account)) continue;
        for (const leg of legs.filter((each) => each.date <= valueDate && includes(each))) {
          const { asset } = leg;
          const id = `OTC-${valueDate.replaceAll('-', '')}-${account}:${asset}`;
          entryOf(nets, id, (): Net => ({ account, asset, valueDate, legs: [] })).legs.push(leg);
        }
      }
      return planFor(
        nets,
        ([id]) => id,
        ([id, { legs, ...net }]) =>
          sumOf(legs.map(({ amount }) => amount)).eq(0)
            ? [JgbOtcLegsCancelledOut(net, giveUp(net.account, legs))]
            : instructNet(state, { ...net, legs }, id),
      );
    },
  };
}

/** Each issue moves against its market value, so that a fail leaves neither side exposed to the contract's price. */
export const instructJgbOtcDeliveries = instructing(
  'instruct-jgb-otc-deliveries',
  isIssueLeg,
  (state, { account, asset, valueDate, legs }, id) => {
    const face = sumOf(legs.map(({ amount }) => amount));
    const value = valueOfLegs(state, [{ date: valueDate, asset, amount: decimal(face) }]);
    return grossLegs(state, {
      id,
      account,
      side: face.gt(0) ? 'buy' : 'sell',
      instrument: asset,
      quantity: face.abs().toNumber(),
      amount: decimal(value.abs()),
      valueDate,
      deadlines: jgbDeadlines.in(state, valueDate),
    }).flatMap((leg) => {
      const settled = isPayment(leg) ? [{ date: valueDate, asset: YEN, amount: signedAmount(leg) }] : legs;
      return instruct(state, { ...leg, service: JGB_OTC }, giveUp(account, settled));
    });
  },
);

/** All the rest in one payment: differences from market value, repo interest, coupons and variation margin. */
export const instructJgbOtcPayments = instructing(
  'instruct-jgb-otc-payments',
  ({ asset }) => asset === YEN,
  (state, { account, valueDate, legs }, id) => {
    const net = sumOf(legs.map(({ amount }) => amount));
    const participant = participantOf(state, account).id;
    return instruct(
      state,
      {
        id,
        kind: JGB_OTC,
        participant,
        account,
        ...netPayment(state, net, valueDate, jgbOtcPaymentDeadlines),
      },
      giveUp(account, legs),
    );
  },
);
