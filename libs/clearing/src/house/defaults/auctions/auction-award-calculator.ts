import { type Decimal, defineCalculator, Field, is, Optional } from '@seisan/kernel';
import { lots, participantId } from '../../../fields';
import { award } from './award';
import { BidStep } from './bidding';
import { BEST_PRICES, type Offering, TIE_BREAKS } from './state';

const MAX_BIDS = 10_000;

class Bid extends BidStep {
  @Field(participantId) participant!: string;
}

class AuctionAwardInput {
  @Field(lots, 'On offer.') units!: number;
  @Field(is.listOf(is.objectOf(Bid), 0, MAX_BIDS)) bids!: Bid[];
  @Optional(is.oneOf(BEST_PRICES), 'Which price wins; `lowest` unless given.') best?: Offering['best'];
  @Optional(is.oneOf(TIE_BREAKS), '`pro-rata` unless given.') ties?: Offering['ties'];
  @Optional(is.text(200), "For draws by lot: an auction's seed, a space and the lot's name.") seed?: string;
}

class AuctionAwardOutput {
  @Field(is.dictionaryOf(participantId, lots, MAX_BIDS), 'By winner.') units!: Record<string, number>;
  @Field(is.signedDecimal, 'Each unit at the price bid for it.') cost!: Decimal;
  @Field(is.count) unfilled!: number;
}

export const auctionAwardCalculator = defineCalculator({
  name: 'auction-award',
  summary: 'Who wins one lot of a sealed-bid auction, and what it costs (JGB-5-5, 9, 13)',
  input: AuctionAwardInput,
  output: AuctionAwardOutput,
  calculate({ units, bids, best = 'lowest', ties = 'pro-rata', seed = 'auction-award' }) {
    const { fills, cost, unfilled } = award({ units, best, ties }, bids, seed);
    const won = new Map<string, number>();
    for (const fill of fills) won.set(fill.participant, (won.get(fill.participant) ?? 0) + fill.units);
    return { units: Object.fromEntries(won), cost, unfilled };
  },
});
