import { big, type Decimal, Field, is, Optional } from '@seisan/kernel';
import { admissionStandards } from '../../membership/financial-tests';
import { type Participant, type Scope, SCOPES } from '../../membership/state';
import { Financials, FIRM_TYPES } from '../../membership/terms';
import { defineParameter } from '../../parameters/parameter';
import { COMMODITY_QUALIFICATIONS } from '../../services';
import type { HouseState } from '../../state';

class Levels {
  @Field(is.unsignedDecimal, 'Yen.')
  capital!: Decimal;

  @Field(is.unsignedDecimal, 'Yen.')
  netAssets!: Decimal;

  @Optional(is.unsignedDecimal, 'Percent.')
  ratio?: Decimal;
}

const usual = { capital: '300000000', netAssets: '300000000' };

export const suspensionLevels = defineParameter({
  name: 'suspension-levels',
  summary: 'The financial levels under which novation may be suspended, by type of firm',
  rule: 'SEC-29(3)',
  source: 'rulebook',
  type: is.recordOf(FIRM_TYPES, is.objectOf(Levels)),
  initial: {
    'securities-firm': { ...usual, ratio: '120' },
    'international-bank': { ...usual, ratio: '4' },
    'domestic-bank': { ...usual, ratio: '2' },
    insurer: { ...usual, ratio: '100' },
    'securities-finance-company': { ...usual, capital: '100000000' },
  },
});

const commodityReportingLevels = defineParameter({
  name: 'commodity-reporting-levels',
  summary:
    'The financial levels under which a commodity participant must report, by scope or for its guarantor',
  rule: 'COM-7',
  source: 'rulebook',
  type: is.recordOf([...SCOPES, 'guarantor'], is.objectOf(Levels)),
  initial: {
    own: { capital: '300000000', netAssets: '1000000000', ratio: '140' },
    agency: { capital: '300000000', netAssets: '20000000000', ratio: '200' },
    guarantor: { capital: '300000000', netAssets: '20000000000' },
  },
});

export class ReportedFinancials extends Financials {
  @Optional(is.signedDecimal, "Percent: a commodity broker's regulatory net asset ratio (純資産額規制比率).")
  netAssetRatio?: Decimal;

  @Optional(is.objectOf(Financials), 'Those of the parent that guarantees a commodity participant.')
  guarantor?: Financials;
}

export class FinancialFlag {
  @Field(is.text(32))
  rule!: string;

  @Field(is.text(64), 'The field of the report.')
  figure!: string;

  @Field(is.signedDecimal)
  value!: Decimal;

  @Field(is.unsignedDecimal, 'The level that it is under.')
  level!: Decimal;
}

type Test = readonly [figure: string, value: Decimal | undefined, level: Decimal | undefined];

/** 下回る: a figure at its level is not under it. */
function under(rule: string, tests: readonly Test[]): FinancialFlag[] {
  return tests.flatMap(([figure, value, level]) =>
    value !== undefined && level !== undefined && big(value).lt(level) ? { rule, figure, value, level } : [],
  );
}

function testsOf(reported: Financials, levels: Partial<Levels>): Test[] {
  return [
    ['capital', reported.capital, levels.capital],
    ['netAssets', reported.netAssets, levels.netAssets],
    ['capitalRatio', reported.capitalRatio, levels.ratio],
    ['consolidatedCapitalRatio', reported.consolidatedCapitalRatio, levels.ratio],
  ];
}

/** COM-7(1)(9) and (16). With a guarantee, COM-7(5) tests the guarantor's capital and net assets instead. */
function commodityFlags(state: HouseState, scope: Scope, reported: ReportedFinancials): FinancialFlag[] {
  const levels = commodityReportingLevels.in(state);
  const { guarantor } = reported;
  const [prefix, firm, level] = guarantor
    ? ['guarantor.', guarantor, levels.guarantor]
    : ['', reported, levels[scope]];
  return under('COM-7', [
    [`${prefix}capital`, firm.capital, level.capital],
    [`${prefix}netAssets`, firm.netAssets, level.netAssets],
    ['netAssetRatio', reported.netAssetRatio, levels[scope].ratio],
  ]);
}

export function flagsRaisedBy(
  state: HouseState,
  { type, qualifications }: Participant,
  reported: ReportedFinancials,
): FinancialFlag[] {
  const { agencyNetAssets: netAssets, ratio } = admissionStandards.in(state)[type];
  const isAgent = [...qualifications.values()].includes('agency');
  const commodityScopes = COMMODITY_QUALIFICATIONS.flatMap((each) => qualifications.get(each) ?? []);
  return [
    ...under('SEC-29(3)', testsOf(reported, suspensionLevels.in(state)[type])),
    ...(isAgent ? under('SEC-29(4)', testsOf(reported, { netAssets, ratio })) : []),
    ...(commodityScopes.length > 0
      ? commodityFlags(state, commodityScopes.includes('agency') ? 'agency' : 'own', reported)
      : []),
  ];
}
