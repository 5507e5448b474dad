import type { CaseFacts } from '../../house/defaults/state';
import { marginUnder } from '../../house/funds/members';
import { participantNamed } from '../../house/membership/members';
import type { ProductLine } from '../../house/product-line';
import { moveJgbOtcLegs } from './another-day';
import { FREEZING_JGB_OTC } from './default/frozen-accounts';
import { gainsOnFundedBonds } from './default/funded-deliveries';
import { jgbPaymentsAhead, jgbStressLosses } from './default/stress';
import type { WithJgbOtc } from './define';
import { readLegBook } from './legs';
import { jgbOtcMargin } from './margin';
import { JGB_OTC_METERS } from './meters';
import { jgbOtcRoutine } from './routine';
import { JGB_OTC } from './state';

/** JGB-38: each survivor's fund is divided among its netting accounts by their margin. */
function nettingAccountsOf(state: WithJgbOtc, { survivors }: CaseFacts): Partial<CaseFacts> {
  const margins = (survivors[JGB_OTC] ?? [])
    .flatMap((id) => participantNamed(state, id).accounts)
    .map((account) => [account, marginUnder(state, JGB_OTC, account)] as const)
    .filter(([, margin]) => margin !== '0');
  return { nettingAccounts: Object.fromEntries(margins) };
}

/** Government bonds traded over the counter: outright trades, repos and basket repos. */
export const jgbOtcLine: ProductLine<WithJgbOtc> = {
  routine: jgbOtcRoutine,
  margin: [jgbOtcMargin],
  meters: JGB_OTC_METERS,
  openBusiness: {
    serviceOfBook: (book) => (book.startsWith(JGB_OTC) ? JGB_OTC : undefined),
    dateOfBook: (book) => readLegBook(book)?.date,
    serviceOfAsset: () => undefined,
    serviceOfDelivery: () => undefined,
    outsideTheBooks: () => [],
    originsOf: () => [],
    dayAfterClosure: () => undefined,
    toAnotherDay: [moveJgbOtcLegs],
    toAnotherOwner: [],
    converting: [],
  },
  closeOut: {
    freezing: FREEZING_JGB_OTC,
    onDefault: [],
    facts: nettingAccountsOf,
    furtherGains: gainsOnFundedBonds,
    stressLosses: jgbStressLosses,
    paymentsAhead: jgbPaymentsAhead,
    doneOnDefault: () => [],
    unfinished: () => [],
  },
  porting: undefined,
  settlement: undefined,
  collateral: undefined,
  instruments: undefined,
  crossMargin: undefined,
};
