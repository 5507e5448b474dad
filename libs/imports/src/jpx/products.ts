import {
  ANY_SHARE,
  type Contract,
  contractKey,
  issueCode,
  keyOfContract,
  PRODUCTS,
  type Security,
  type Series,
  sizeOf,
} from '@seisan/clearing';
import type { JpxPrice } from '@seisan/formats';
import { big, compareText, type Decimal, isIsoDate, type IsoDate } from '@seisan/kernel';
import type { LedgerAccess } from '../ledger';
import { ADJUSTED } from './listed-series';

/** A share's code is four characters, such as 7203 or 130A. */
const SECURITY_CODE = /^\d[0-9A-Z]\d[0-9A-Z]$/;

/** JPX's steps for an odd unit are those that come to whole yen for a contract. */
function inUnitsOf(contract: Contract, unit: number): Contract {
  const steps = [{ above: '0', tick: contract.tick }, ...(contract.tickBands ?? [])];
  const [first, ...tickBands] = steps.filter(({ tick }) => unit % 2 === 0 || big(tick).gte(1));
  return { ...contract, multiplier: String(unit), tick: first?.tick ?? '1', tickBands };
}

/** A weekly contract's "month" is its last day. */
function weekEndOf({ contractMonth = '' }: JpxPrice): IsoDate | undefined {
  const date = contractMonth.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return isIsoDate(date) ? date : undefined;
}

/** The price file gives no multipliers, so `--list` takes each row's terms from the ledger's catalogue. */
export class Catalogue {
  private constructor(
    private readonly contracts: ReadonlyMap<string, Contract>,
    private readonly securities: ReadonlyMap<string, Security>,
    private readonly futures: readonly JpxPrice[],
  ) {}

  static async read(ledger: LedgerAccess, rows: readonly JpxPrice[]): Promise<Catalogue> {
    const [contracts, securities] = [
      await ledger.all<Contract>('products'),
      await ledger.all<Security>('securities'),
    ];
    return new Catalogue(
      new Map(contracts.map((contract) => [keyOfContract(contract), contract])),
      new Map(securities.map((security) => [security.instrument, security])),
      rows
        .filter(({ style }) => style === 'future')
        .sort((a, b) => compareText(a.lastTradingDay ?? '', b.lastTradingDay ?? '')),
    );
  }

  /** The row's terms, or else why it has none. `adjustedLot` is the shares in a lot of an adjusted series, if known. */
  seriesIn(row: JpxPrice, adjustedLot?: Decimal): Series | string {
    const { instrument, style, product, right, strike, lastTradingDay } = row;
    if (lastTradingDay === undefined) return 'Rolling or flexible contracts';
    const contract = this.contracts.get(contractKey(style, product)) ?? this.shareOptions(row, adjustedLot);
    if (typeof contract === 'string') return contract;
    const { kind, underlying = product, tick, tickBands, basket } = contract;
    const { settlesIn } = PRODUCTS[kind];
    if (settlesIn === 'shares' && ADJUSTED.test(instrument) && adjustedLot === undefined)
      return 'Adjusted series, whose unit the file does not give';

    const series = {
      instrument,
      issueCode: issueCode.accepts(row.code) ? row.code : undefined,
      underlying,
      kind,
      right,
      strike,
      ...sizeOf(contract, lastTradingDay, weekEndOf(row)),
      tick,
      tickBands,
      basket,
      lastTradingDay,
    };
    if (series.multiplier === '0') return 'Periods with no weekday';
    if (settlesIn !== 'futures') return series;
    const future = this.futures.find(
      (each) => each.product === product && (each.lastTradingDay ?? '') > lastTradingDay,
    );
    return future ? { ...series, future: future.instrument } : 'Options whose future is not in the file';
  }

  private shareOptions({ style, product }: JpxPrice, adjustedLot?: Decimal): Contract | string {
    const contract = this.contracts.get(contractKey(style, ANY_SHARE));
    if (!contract || !SECURITY_CODE.test(product)) return 'Not in the catalogue';
    if (adjustedLot !== undefined) return inUnitsOf(contract, Number(adjustedLot));
    const { tradingUnit: unit, class: registeredAs } = this.securities.get(product) ?? {};
    if (unit !== undefined) return inUnitsOf(contract, unit);
    const isFund = registeredAs === 'fund' || contract.except?.includes(product);
    return isFund ? 'Options on funds with no registered trading unit' : contract;
  }
}
