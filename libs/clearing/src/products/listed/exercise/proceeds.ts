import { decimal, type DomainEvent, known, negate, type Posting } from '@seisan/kernel';
import { TRANSIT } from '../../../house/books/chart';
import { accrue } from '../../../house/settlement/accruals';
import type { Side } from '../../../house/trades/sides';
import { exercisePrice } from '../closing-prices';
import type { WithListed } from '../define';
import { lotsPosting } from '../positions';
import { expiresToday, intrinsicValue, productOf, valueOf } from '../series';
import type { OptionSeries } from '../terms';
import { type Exercise, FuturesArisen } from './events';
import { sellShares } from './shares';

export interface Party {
  readonly account: string;
  readonly series: OptionSeries;
  readonly role: 'holder' | 'writer';
  readonly quantity: number;
}

interface Proceeds {
  readonly exercise: Exercise;
  readonly postings?: Posting[];
  /** The futures or shares that follow from it. */
  readonly events: DomainEvent[];
}

/** A correction takes lots back with a negative quantity. */
export function futuresArisen({ account, series, quantity }: Party, side: Side): DomainEvent {
  const instrument = known(series.future, "an option's future");
  const { strike: price, instrument: option } = series;
  const contractValue = decimal(valueOf(series, price, quantity));
  const lots = lotsPosting(account, instrument, side, quantity);
  return FuturesArisen({ account, instrument, option, side, quantity, price, contractValue }, [
    lots,
    [...TRANSIT, instrument, negate(lots[3])],
  ]);
}

/** What one account gets or gives when its options are exercised or assigned. */
export function proceedsOf(state: WithListed, party: Party): Proceeds {
  const { account, series, role, quantity } = party;
  const finalPrice = known(exercisePrice(state, series), 'an exercise price');
  const early = !expiresToday(state, series) || undefined;
  const exercise = { account, instrument: series.instrument, quantity, finalPrice, amount: '0', early };
  const side = (role === 'holder') === (series.right === 'call') ? 'buy' : 'sell';

  const { settlesIn } = productOf(series);
  if (settlesIn === 'futures') return { exercise, events: [futuresArisen(party, side)] };
  if (settlesIn === 'shares') {
    const { events, oddLot } = sellShares(state, series, exercise, side);
    return { exercise: { ...exercise, oddLot }, events };
  }
  const amount = decimal(valueOf(series, intrinsicValue(series, finalPrice), quantity));
  const postings = accrue(
    account,
    productOf(series).qualification,
    role === 'holder' ? amount : negate(amount),
    TRANSIT,
  );
  return { exercise: { ...exercise, amount }, postings, events: [] };
}
