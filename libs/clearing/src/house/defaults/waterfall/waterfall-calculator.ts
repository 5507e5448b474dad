import {
  big,
  type Decimal,
  decimal,
  defineCalculator,
  Field,
  is,
  Optional,
  smaller,
  truncate,
} from '@seisan/kernel';
import { participantId, yenOrNone } from '../../../fields';
import { refuseIfRepeated } from '../../market-data/prices';
import {
  type Edition,
  EDITIONS,
  type Tier,
  TIERS,
  WATERFALL_NAMES,
  type WaterfallName,
  waterfallRowOf,
} from '../../services';
import { specialChargeCap } from '../bearers';
import { RESERVES } from '../reserves';
import { allocate } from './allocator';
import type { Bearer } from './means';
import { waterfallFor } from './waterfalls';

const MAX_SURVIVORS = 1000;

class Survivor {
  @Field(participantId) participant!: string;
  @Field(yenOrNone, 'Its requirement on the day before the period.') fund!: Decimal;
  @Optional(is.decimalBetween('0', '2'), 'Of the auctioned risk, summed over the stages.') wonShare?: Decimal;
  @Optional(is.decimalBetween('0', '1'), 'The part of that won in stage two.') secondStageShare?: Decimal;
  @Optional(is.flag, 'It applied to bid, and did not.') missedBid?: boolean;
  @Optional(is.signedDecimal, 'Since the default.') gains?: Decimal;
  @Optional(yenOrNone, 'For a trust account: its unsettled trades with the defaulter.')
  trustTrades?: Decimal;
}

class WaterfallInput {
  @Field(is.oneOf(WATERFALL_NAMES)) service!: WaterfallName;
  @Field(yenOrNone) loss!: Decimal;
  @Field(yenOrNone) defaulterCollateral!: Decimal;
  @Field(is.listOf(is.objectOf(Survivor), 0, MAX_SURVIVORS)) survivors!: Survivor[];

  @Optional(
    is.dictionaryOf(is.oneOf(['exchangeDeposit', 'compensation', 'reserve', 'secondReserve']), yenOrNone, 4),
    'What these tiers hold. A reserve is full unless given.',
  )
  held?: Record<string, Decimal>;

  @Optional(yenOrNone, "With trust accounts: all the defaulter's unsettled trades.") allTrades?: Decimal;
  @Optional(is.oneOf(EDITIONS), 'Of the securities waterfall. 2011 unless given.') edition?: Edition;
  @Optional(is.flag, 'A loss on cash products, whose charge the present edition does not cap.')
  cash?: boolean;
}

class WaterfallOutput {
  @Field(
    is.dictionaryOf(
      is.oneOf(['defaulter', ...TIERS]),
      is.dictionaryOf(participantId, is.unsignedDecimal, MAX_SURVIVORS),
      TIERS.length + 1,
    ),
    'Yen, by tier and payer.',
  )
  tiers!: Record<string, Record<string, Decimal>>;

  @Field(is.unsignedDecimal) uncovered!: Decimal;
}

function bearerOf(
  {
    participant,
    fund,
    wonShare = '0',
    secondStageShare = '0',
    missedBid = false,
    gains = '0',
    trustTrades,
  }: Survivor,
  chargeCap: Decimal,
): Bearer {
  const requirement = big(fund);
  return {
    id: participant,
    requirement,
    fundLeft: requirement,
    chargeLeft: truncate(requirement.times(chargeCap)),
    gains: truncate(gains),
    gainsLeft: truncate(gains),
    missedBid,
    winner: big(wonShare).gt(0),
    subordinated: truncate(requirement.times(wonShare)),
    subordinatedInStageTwo: truncate(requirement.times(secondStageShare)),
    trustTrades: trustTrades === undefined ? undefined : big(trustTrades),
  };
}

export const waterfallCalculator = defineCalculator({
  name: 'waterfall',
  summary: "Who bears how much of one service's loss, in the first default of a period",
  input: WaterfallInput,
  output: WaterfallOutput,
  calculate({ service, loss, defaulterCollateral, survivors, held, allTrades, edition, cash }) {
    const repeated = refuseIfRepeated(
      'survivors',
      'participant',
      survivors.map(({ participant }) => participant),
    );
    if (repeated) return repeated;
    const { tiers: names, byNettingAccount, present } = waterfallRowOf(service, edition);
    const chargeCap = present && edition === 'present' ? specialChargeCap.initial : '1';
    const own = smaller(loss, defaulterCollateral);
    const reserves = Object.entries(RESERVES[service]).map(([tier, { initial }]) => [tier, initial] as const);
    const { tiers, uncovered } = allocate(
      waterfallFor(service, edition),
      {
        held: { ...Object.fromEntries(reserves), ...held },
        bearers: survivors.map((each) =>
          bearerOf(byNettingAccount ? each : { ...each, trustTrades: undefined }, chargeCap),
        ),
        uncapped: cash,
        allTrades: allTrades === undefined ? undefined : big(allTrades),
      },
      big(loss).minus(own),
    );
    const sharesIn = (tier: Tier): Record<string, Decimal> =>
      Object.fromEntries(Array.from(tiers.get(tier) ?? [], ([payer, share]) => [payer, decimal(share)]));
    const defaulter: Record<string, Decimal> = own.gt(0) ? { DEFAULTER: decimal(own) } : {};
    return {
      tiers: {
        defaulter,
        ...Object.fromEntries(names.map((tier) => [tier, sharesIn(tier)])),
      },
      uncovered: decimal(uncovered),
    };
  },
});
