import { Field, is, type IsoDate, OWN_RULE, reject } from '@seisan/kernel';
import { Judgement } from '../../../fields';
import { defineCommand, defineEvent } from '../define';
import { type ForeignCentre, isOpenAbroad } from './holidays';

class DeclareSwapHoliday extends Judgement {
  @Field(is.oneOf<ForeignCentre>(['AUSY', 'USGS', 'EUTA']), 'Sydney, the US bond market or TARGET.')
  centre!: ForeignCentre;

  @Field(is.date)
  date!: IsoDate;
}

export const SwapHolidayDeclared = defineEvent<DeclareSwapHoliday>({
  type: 'SwapHolidayDeclared',
  summary: 'A day was declared closed in a foreign centre.',
  audience: 'public',
  evolve({ swaps }, { centre, date }) {
    swaps.closedAbroad.add(`${centre} ${date}`);
  },
});

export const declareSwapHoliday = defineCommand({
  name: 'declare-swap-holiday',
  summary: "Add a holiday that a foreign centre's standing rules do not give",
  body: DeclareSwapHoliday,
  decide({ day: { businessDate }, swaps }, { centre, date, reason, reference }) {
    if (!isOpenAbroad(centre, date) || swaps.closedAbroad.has(`${centre} ${date}`)) {
      return reject('not-a-business-day', OWN_RULE, `${centre} is closed on ${date} already.`, { date });
    }
    if (date <= businessDate && swaps.portfolios.size > 0) {
      const detail =
        'While swaps are open a holiday is declared in advance, or a coupon could be paid twice.';
      return reject('closure-not-in-advance', OWN_RULE, detail, { date, businessDate });
    }
    return [SwapHolidayDeclared({ centre, date, reason, reference })];
  },
});
