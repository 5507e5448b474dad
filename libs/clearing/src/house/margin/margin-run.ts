import {
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  type Rejection,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import { accountId, instrumentId } from '../../fields';
import { refuseIfAnyMissing } from '../day/missing-prices';
import { afterPreparing } from '../day/plans';
import { marginServices } from '../lines';
import { marginAddOnOf } from '../membership/measures-in-force';
import type { HouseState } from '../state';
import type { Assessor, MarginService, RunContext, SupposedTrade } from './margin-service';
import { type Method, methodOf, METHODS } from './model/simulation';
import { type GivenPrices, type Occasion, Quotes } from './quotes';
import { MAX_FACTORS_SHOWN, ServiceMargin } from './service-margin';

export class MarginByService extends ServiceMargin {
  @Field(is.text(32)) service!: string;
}

export class Assessment {
  @Field(is.date) date!: IsoDate;
  @Field(accountId) account!: string;
  @Field(is.unsignedDecimal, "Yen: every service's requirement, and the add-ons.") requirement!: Decimal;
  @Field(is.unsignedDecimal, "The models' loss, before net option value is deducted.") risk!: Decimal;
  @Field(is.signedDecimal, 'Options held less options written.') netOptionValue!: Decimal;
  @Field(is.unsignedDecimal, 'From measures against the participant, and for large positions.')
  addOn!: Decimal;
  @Field(is.oneOf(METHODS)) method!: Method;
  @Field(is.listOf(instrumentId, 0, MAX_FACTORS_SHOWN), 'Factors with too little history to simulate.')
  scanned!: readonly string[];
  @Field(
    is.listOf(instrumentId, 0, MAX_FACTORS_SHOWN),
    'Factors whose history has a break, or ends long ago.',
  )
  gaps!: readonly string[];
  @Field(is.listOf(is.objectOf(MarginByService), 0, 16)) services!: readonly MarginByService[];
}

const NO_TRADES: readonly SupposedTrade[] = [];

/** Every service, on one set of prices. Accounts never offset each other, even within a participant. */
export class MarginRun implements RunContext {
  readonly quotes: Quotes;
  readonly assessors: ReadonlyMap<MarginService, Assessor>;
  private readonly tradesByAssessor: ReadonlyMap<Assessor, readonly SupposedTrade[]>;

  constructor(
    private readonly state: HouseState,
    readonly occasion: Occasion,
    prices: GivenPrices = {},
    trades = NO_TRADES,
  ) {
    this.quotes = new Quotes(state, prices, occasion);
    this.assessors = new Map(marginServices().map((service) => [service, service.assessor(state, this)]));
    this.tradesByAssessor = new Map(
      Array.from(this.assessors.values(), (assessor) => [
        assessor,
        trades.filter(({ instrument }) => assessor.clears?.(instrument)),
      ]),
    );
  }

  lotsTakenOver(account: string): ReadonlyMap<string, number> {
    return new Map(
      [...this.assessors.keys()].flatMap((service) => [
        ...(service.lotsTakenOver?.(this.state, account) ?? []),
      ]),
    );
  }

  /** Those with business, with a requirement that may have to go, or with an add-on in yen. */
  accounts(): Set<string> {
    const { state } = this;
    const underMeasures = [...state.membership.participants.values()]
      .filter(({ measures }) => measures.length > 0)
      .flatMap(({ accounts }) => accounts.filter((account) => marginAddOnOf(state, account, 0) !== '0'));
    const withBusiness = [...this.assessors.keys()].flatMap((service) => [
      ...service.accountsIn(state, this.occasion),
    ]);
    return new Set([...withBusiness, ...state.margin.requirements.margin.keys(), ...underMeasures]);
  }

  /** A unit for each account, after what they share has been spread over units of its own. */
  plan(run: StagePlan['run']): StagePlan {
    const units = [...this.accounts()];
    const preparations = [...this.assessors.values()].flatMap((each) => each.preparationsFor?.(units) ?? []);
    return afterPreparing(preparations, { units, run });
  }

  clears(instrument: string): boolean {
    return [...this.assessors.values()].some((assessor) => assessor.clears?.(instrument));
  }

  refuseIfUnpriced(accounts: Iterable<string>): Rejection | undefined {
    const unpriced = [...accounts].flatMap((account) =>
      [...this.tradesByAssessor].flatMap(
        ([assessor, trades]) => assessor.unpricedIn?.(account, trades) ?? [],
      ),
    );
    const lead = "Margin needs a price, and for an option its underlying's too, for";
    return refuseIfAnyMissing(unpriced, 'SEC-73-34', lead);
  }

  assess(account: string): Assessment {
    const services = [...this.assessors].flatMap(([{ name }, assessor]): MarginByService[] => {
      const margin = assessor.marginOf(account, this.tradesByAssessor.get(assessor) ?? NO_TRADES);
      return margin ? [{ service: name, ...margin }] : [];
    });
    const total = (field: 'requirement' | 'risk' | 'netOptionValue' | 'addOn'): Decimal =>
      decimal(sumOf(services.map((margin) => margin[field] ?? 0)));
    const factors = (field: 'scanned' | 'gaps'): string[] =>
      [...new Set(services.flatMap((margin) => margin[field]))].slice(0, MAX_FACTORS_SHOWN);

    const base = total('requirement');
    const addOn = decimal(sumOf([total('addOn'), marginAddOnOf(this.state, account, base)]));
    const scanned = factors('scanned');
    return {
      date: this.state.day.businessDate,
      account,
      requirement: decimal(sumOf([base, addOn])),
      risk: total('risk'),
      netOptionValue: total('netOptionValue'),
      addOn,
      method: methodOf(
        services.some(({ method }) => method !== 'scan-range'),
        scanned.length > 0,
      ),
      scanned,
      gaps: factors('gaps'),
      services,
    };
  }
}
