import { type Decimal, Field, is, type IsoDate, isRejection, reject, Rejection } from '@seisan/kernel';
import { accountId, marketId, tradeId, underlyingId } from '../../../fields';
import { findSecurity, isBond } from '../../../house/securities/terms';
import { type Side, SIDES } from '../../../house/trades/sides';
import { bookExercise } from '../book-delivery';
import { defineCommand, defineEvent } from '../define';
import { settlementDayAfter } from '../issues';
import { obligationBook } from '../obligations';
import { whenIssuedTermsOf } from '../when-issued/terms';
import { refuseUnlessAbleToTrade } from './finance-companies';
import { refuseIfTooLarge, settlementCycle } from './novate-cash-trade';

/**
 * SEC-46(1)2: options that a market clears itself. On exercise the market is the other party to every sale of the
 * shares, and the clearing house steps between it and each participant.
 */

const MAX_SIDES = 400;

export class ExerciseSide {
  @Field(accountId)
  account!: string;

  @Field(is.oneOf(SIDES), 'Whether it buys the shares or sells them.')
  side!: Side;

  @Field(is.integer(1, 1_000_000), 'Contracts exercised or assigned.')
  contracts!: number;
}

class NovateExercise {
  @Field(tradeId, "The market's own, unique within its day.")
  noticeId!: string;

  @Field(marketId)
  market!: string;

  @Field(underlyingId, 'The share.')
  instrument!: string;

  @Field(is.integer(1, 1_000_000))
  sharesPerContract!: number;

  @Field(is.decimalBetween('0.01', '1000000000'))
  strike!: Decimal;

  @Field(
    is.decimalBetween('0.01', '1000000000'),
    "The market's option settlement price, at which an odd lot is paid for.",
  )
  settlementPrice!: Decimal;

  @Field(
    is.listOf(is.objectOf(ExerciseSide), 2, MAX_SIDES),
    'As many contracts that buy as contracts that sell.',
  )
  sides!: ExerciseSide[];
}

const noticeKey = ({ noticeId, market }: Pick<NovateExercise, 'noticeId' | 'market'>): string =>
  `e ${noticeId} ${market}`;

/** Each side follows in a `DeliveryBooked` of its own, so that no participant learns of another's. */
export const ExerciseNovated = defineEvent<Omit<NovateExercise, 'sides'> & { readonly date: IsoDate }>({
  type: 'ExerciseNovated',
  summary: "The sales that arose from a market's own options were taken on.",
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  memos: (notice) => [{ day: notice.date, key: noticeKey(notice), value: true }],
});

/** SEC-55(3): the market's side of them all is netted as in SEC-54(1)1. It holds no shares, so that must leave nothing. */
function refuseUnlessMarketIsFlat({ market, sides }: NovateExercise): Rejection | undefined {
  const net = sides.reduce(
    (total, { side, contracts }) => total + (side === 'buy' ? contracts : -contracts),
    0,
  );
  if (net === 0) return undefined;
  const detail = `${market} would be left to ${net > 0 ? 'deliver' : 'collect'} the shares of ${Math.abs(net)} contracts. Give both the exercises and their assignments.`;
  return reject('exercise-unmatched', 'SEC-55', detail, { market, net });
}

export const novateExercise = defineCommand({
  name: 'novate-exercise',
  summary:
    "Take on the sales of shares that arise when a market's own options are exercised (SEC-46(1)2, 55)",
  body: NovateExercise,
  roles: ['market'],
  shownToMarkets: ['ExerciseNovated'],
  recall: (memos, state, notice) => memos.get(state.day.businessDate, noticeKey(notice)) !== undefined,
  decide(state, body, { recalled: idIsTaken }) {
    const { sides, ...notice } = body;
    const { noticeId, instrument, sharesPerContract } = notice;
    const date = state.day.businessDate;
    if (idIsTaken) {
      const detail = `Notice ${noticeId} has already been given for ${date}.`;
      return reject('duplicate-notice', 'SEC-46', detail, { noticeId, noticeDate: date });
    }
    const share = findSecurity(state, instrument);
    if (isRejection(share)) return share;
    if (isBond(share) || whenIssuedTermsOf(state, instrument)) {
      const detail = `Options give shares or units that have been issued, and ${instrument} is not one.`;
      return reject('issue-not-cleared', 'SEC-3', detail, { instrument });
    }
    const book = obligationBook('dvp', settlementDayAfter(state, share, settlementCycle.in(state)));
    const quantity = sides.reduce((total, { contracts }) => total + (contracts * sharesPerContract) / 2, 0);
    const refusal =
      refuseUnlessMarketIsFlat(body) ??
      sides
        .map(
          ({ account }) =>
            refuseUnlessAbleToTrade(state, account) ??
            refuseIfTooLarge(state, book, { instrument, buyer: account, seller: account, quantity }),
        )
        .find(Boolean);
    if (refusal) return refusal;
    const terms = { ...notice, origin: `${notice.market} ${noticeId}` };
    return [
      ExerciseNovated({ ...notice, date }),
      ...sides.flatMap((side) => bookExercise(state, share, { ...terms, ...side }).events),
    ];
  },
});
