import { big, type Decimal, Field, is, malformed, Optional, reject, type Rejection } from '@seisan/kernel';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import { type Financials, FIRM_TYPES, type FirmType, type Scope } from './terms';

class Standard {
  @Field(is.unsignedDecimal, 'At least this, in yen.')
  capital!: Decimal;

  @Field(is.unsignedDecimal, 'At least this, in yen.')
  netAssets!: Decimal;

  @Field(is.unsignedDecimal, 'At least this for the agency scope, in yen.')
  agencyNetAssets!: Decimal;

  @Optional(is.unsignedDecimal, 'Above this, in percent.')
  ratio?: Decimal;
}

const usual = { capital: '300000000', netAssets: '2000000000', agencyNetAssets: '20000000000' };

export const admissionStandards = defineParameter({
  name: 'admission-standards',
  summary: 'The financial tests for admission, by type of firm',
  rule: 'SEC-7',
  source: 'rulebook',
  type: is.recordOf(FIRM_TYPES, is.objectOf(Standard)),
  initial: {
    'securities-firm': { ...usual, ratio: '200' },
    'international-bank': { ...usual, ratio: '8' },
    'domestic-bank': { ...usual, ratio: '4' },
    insurer: { ...usual, ratio: '400' },
    // SEC-7(2) sets one level of net assets, whatever the scope.
    'securities-finance-company': {
      capital: '100000000',
      netAssets: '2000000000',
      agencyNetAssets: '2000000000',
    },
  },
});

export function refuseUnlessFinanciallySound(
  state: HouseState,
  type: FirmType,
  scope: Scope,
  { capital, netAssets, capitalRatio, consolidatedCapitalRatio }: Financials,
): Rejection | undefined {
  const standard = admissionStandards.in(state)[type];
  if (big(capital).lt(standard.capital)) {
    const required = standard.capital;
    return reject('capital-too-low', 'SEC-7', `Capital must be at least ¥${required}.`, {
      capital,
      required,
    });
  }
  const required = scope === 'agency' ? standard.agencyNetAssets : standard.netAssets;
  if (big(netAssets).lt(required)) {
    const detail = `Net assets must be at least ¥${required}.`;
    return reject('net-assets-too-low', 'SEC-7', detail, { netAssets, required });
  }
  if (big(netAssets).lte(capital)) {
    const detail = 'Net assets must be above capital.';
    return reject('net-assets-not-above-capital', 'SEC-7', detail, { netAssets, capital });
  }

  const mustExceed = standard.ratio;
  if (mustExceed === undefined) return undefined;
  if (capitalRatio === undefined) {
    return malformed([{ field: 'financials.capitalRatio', message: `is required for a ${type}` }]);
  }
  if ([capitalRatio, consolidatedCapitalRatio ?? capitalRatio].some((ratio) => big(ratio).lte(mustExceed))) {
    return reject('capital-ratio-too-low', 'SEC-7', `The capital ratio must be above ${mustExceed}%.`, {
      capitalRatio,
      consolidatedCapitalRatio,
      mustExceed,
    });
  }
  return undefined;
}
