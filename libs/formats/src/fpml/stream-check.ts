import { addMonths, type IsoDate, monthsBetween, type Roll, rolled } from '@seisan/kernel';
import { type Element, quoted } from '../xml';
import { type ClearedSwap, dateIn, intervalIn, numberIn, type Reading } from './reading';

/** The ledger's name for each frequency that is cleared, and the months in its period. */
const FREQUENCIES = new Map([
  ...[1, 2, 3, 4, 6].map((months) => [`${months}M`, { name: `${months}M`, months }] as const),
  ['12M', { name: '1Y', months: 12 }],
  ['1T', { name: 'term', months: 1200 }],
]);
const ANNUAL = { name: '1Y', months: 12 };

const MAX_PAYMENT_LAG_DAYS = 10;

/** Holds one `swapStream` against what is cleared in its currency. */
export class StreamCheck {
  /** These two are known once `periods` has been read. */
  frequency = ANNUAL;
  roll?: Roll;

  constructor(
    private readonly reading: Reading,
    private readonly cleared: ClearedSwap,
    private readonly start: IsoDate,
    private readonly end: IsoDate,
  ) {}

  private expect(name: string, given: string, ...allowed: string[]): void {
    if (!allowed.includes(given))
      this.reading.refuse(`${name} ${quoted(given)} (cleared: ${allowed.join(' or ')})`);
  }

  private expectText(element: Element | undefined, ...allowed: string[]): void {
    if (element) this.expect(element.name, element.text, ...allowed);
  }

  private centres(parent: Element, expected: readonly string[]): void {
    const reference = parent.find('businessCentersReference');
    const centres = (reference ? this.reading.follow(reference) : parent.find('businessCenters'))?.all(
      'businessCenter',
    );
    const given =
      centres
        ?.map(({ text }) => text)
        .sort()
        .join('+') ?? 'none';
    this.expect(`${parent.name} businessCenters`, given, expected.toSorted().join('+'));
  }

  /** `spared` are the conventions that come to the same thing for this date. */
  private adjustments(element: Element, centres: readonly string[], ...spared: string[]): void {
    const convention = element.get('businessDayConvention').text;
    this.expect(`${element.name} businessDayConvention`, convention, 'MODFOLLOWING', ...spared);
    if (convention === 'NONE') element.passOver('businessCenters', 'businessCentersReference');
    else this.centres(element, centres);
  }

  /** `1T` on a swap of up to a year is the usual, annual swap. */
  private frequencyIn(element: Element): typeof ANNUAL {
    const interval = intervalIn(element);
    this.expect(element.name, interval, ...FREQUENCIES.keys());
    if (interval === '1T' && addMonths(this.end, -ANNUAL.months) <= this.start) return ANNUAL;
    return FREQUENCIES.get(interval) ?? ANNUAL;
  }

  /** Each period is reset once and paid by itself. */
  private sameFrequency(element: Element): void {
    this.expect(element.name, this.frequencyIn(element).name, this.frequency.name);
  }

  /** The date so many periods back from the end, before adjustment. */
  private rollBack(periods: number): IsoDate {
    return rolled(addMonths(this.end, -periods * this.frequency.months), this.roll);
  }

  /** How many whole periods fit between the start and the end. */
  private get wholePeriods(): number {
    const most = Math.floor(monthsBetween(this.start, this.end) / this.frequency.months);
    return this.rollBack(most) < this.start ? most - 1 : most;
  }

  private rollIn(frequency: Element): void {
    const convention = frequency.get('rollConvention');
    const day = Number(this.end.slice(8));
    const named = (['IMM', 'EOM'] as const).filter((roll) => rolled(this.end, roll) === this.end);
    // A year after any month's end but February's is that month's end again.
    const isImplied = convention.text === 'EOM' && day > 28 && this.frequency.months >= ANNUAL.months;
    this.roll = isImplied ? undefined : named.find((roll) => roll === convention.text);
    const isSingle = this.wholePeriods === 0 || intervalIn(frequency) === '1T';
    this.expectText(convention, String(day), ...named, ...(isSingle ? ['NONE'] : []));
  }

  periods(dates: Element): void {
    const centre = [this.cleared.businessCentre];
    // The ledger takes only a start that is a business day, which no convention moves.
    const onBusinessDay = ['NONE', 'FOLLOWING'];
    this.adjustments(dates.get('effectiveDate').get('dateAdjustments'), centre, ...onBusinessDay);
    this.adjustments(dates.get('terminationDate').get('dateAdjustments'), centre);
    this.adjustments(dates.get('calculationPeriodDatesAdjustments'), centre);

    const frequency = dates.get('calculationPeriodFrequency');
    this.frequency = this.frequencyIn(frequency);
    this.rollIn(frequency);
    const firstRoll = this.rollBack(this.wholePeriods);
    const [stubType, firstRegular] = [
      dates.find('stubPeriodType'),
      dates.find('firstRegularPeriodStartDate'),
    ];
    this.expectText(stubType, 'ShortInitial');
    if (firstRegular) this.expect(firstRegular.name, dateIn(firstRegular), firstRoll);
    else if (!stubType && firstRoll !== this.start && firstRoll !== this.end) {
      this.reading.refuse('an odd period with no stubPeriodType (cleared: ShortInitial)');
    }
  }

  /** Gives the business days from a period's end to its payment. */
  payments(dates: Element): number {
    dates.passOver('calculationPeriodDatesReference');
    this.sameFrequency(dates.get('paymentFrequency'));
    this.expectText(dates.get('payRelativeTo'), 'CalculationPeriodEndDate');
    const first = dates.find('firstPaymentDate');
    if (first) {
      const whole = this.wholePeriods;
      this.expect(
        first.name,
        dateIn(first),
        this.rollBack(this.rollBack(whole) === this.start ? whole - 1 : whole),
      );
    }
    this.adjustments(dates.get('paymentDatesAdjustments'), this.cleared.paymentCentres, 'FOLLOWING');

    const offset = dates.find('paymentDaysOffset');
    if (!offset) return 0;
    const delay = `${intervalIn(offset)} ${offset.find('dayType')?.text ?? 'Calendar'}`;
    const days = Number(numberIn(offset.get('periodMultiplier')));
    if (days !== 0 && !(/^\d+D Business$/.test(delay) && days <= MAX_PAYMENT_LAG_DAYS)) {
      this.reading.refuse(
        `paymentDaysOffset ${quoted(delay)} (cleared: 0D to ${MAX_PAYMENT_LAG_DAYS}D Business)`,
      );
    }
    return days;
  }

  /** An overnight rate is set in arrears, at the period's end. */
  resets(dates: Element): void {
    dates.passOver('calculationPeriodDatesReference');
    this.expectText(dates.find('resetRelativeTo'), 'CalculationPeriodEndDate');
    this.sameFrequency(dates.get('resetFrequency'));
    this.adjustments(dates.get('resetDatesAdjustments'), [this.cleared.businessCentre]);
    const fixing = dates.get('fixingDates');
    this.expect(fixing.name, intervalIn(fixing), '0D');
    fixing.passOver(
      'dayType',
      'businessDayConvention',
      'businessCenters',
      'businessCentersReference',
      'dateRelativeTo',
    );
  }

  calculation(calculation: Element): void {
    this.expectText(calculation.get('dayCountFraction'), this.cleared.dayCountFraction);
    this.expectText(calculation.find('compoundingMethod'), 'None');
    const floating = calculation.find('floatingRateCalculation');
    if (!floating) return;

    const parameters = floating.find('calculationParameters');
    // The 2021 definitions can also name the bare overnight rate, and say apart that it is compounded.
    const { floatingRateIndices: names } = this.cleared;
    const bare = parameters ? names.flatMap((name) => /^(.*)-OIS Compound$/.exec(name)?.[1] ?? []) : [];
    this.expectText(floating.get('floatingRateIndex'), ...names, ...bare);
    this.expectText(parameters?.get('calculationMethod'), 'Compounding');
    const days = parameters?.find('applicableBusinessDays');
    if (days) this.centres(days, [this.cleared.businessCentre]);
  }
}
