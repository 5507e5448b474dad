import { fields, type Service, SERVICES } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, negate, Optional } from '@seisan/kernel';
import { rangeIn } from '../../browsing/date-range';
import type { List } from '../../list';
import { sortable } from '../../view';
import { invoices } from '../house/fees';

const SECTIONS = ['fees', 'tax', 'interest', 'total'] as const;

class InvoiceLineItem {
  @Field(fields.recordId) invoice!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.text(7)) month!: string;
  @Field(is.date) dueDate!: IsoDate;
  @Field(is.oneOf(SECTIONS), 'The lines before `total` add up to it.') section!: (typeof SECTIONS)[number];
  @Optional(is.text(64), 'The line of `fee-schedule`.') name?: string;
  @Optional(is.oneOf(SERVICES)) service?: Service;
  @Field(is.signedDecimal, 'Yen to pay, or if negative to receive.') amount!: Decimal;
}

export const invoiceLines: List<InvoiceLineItem> = {
  name: 'invoice-lines',
  summary: 'The invoices a line at a time, as a spreadsheet wants them',
  item: InvoiceLineItem,
  audience: 'owners',
  hasFixedOrder: true,
  filters: { ...invoices.filters, from: is.date, to: is.date },
  *select(tables, { after, ...selection }) {
    const isInRange = rangeIn(selection.filters);
    for (const [key, { invoice, participant, month, date, dueDate, ...bill }] of invoices.select(tables, {
      ...selection,
      after: '',
    })) {
      if (!isInRange(date)) continue;
      const lines = [
        ...bill.lines.map((line) => ({ section: 'fees', ...line }) as const),
        { section: 'tax', amount: bill.tax },
        { section: 'interest', amount: negate(bill.interest) },
        { section: 'total', amount: bill.total },
      ] as const;
      for (const [place, line] of lines.entries()) {
        const lineKey = `${key} ${sortable(place)}`;
        if (lineKey > after) yield [lineKey, { invoice, participant, month, dueDate, ...line }];
      }
    }
  },
};
