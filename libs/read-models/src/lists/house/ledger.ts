import {
  ClockAdvanced,
  ClosureDeclared,
  DayClosed,
  DayClosing,
  IdleDaysPassed,
  LedgerOpened,
} from '@seisan/clearing';
import { Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class LedgerItem {
  @Field(is.text(64)) ledgerId!: string;
  @Field(is.oneOf(['live', 'simulated'])) clock!: 'live' | 'simulated';
  @Optional(is.instant) simulatedTime?: string;
  @Field(is.date, 'The day whose business is being taken.') businessDate!: IsoDate;
  @Field(is.oneOf(['open', 'closing'])) status!: 'open' | 'closing';
}

const ONLY = 'ledger';

export const ledger = defineView({
  name: 'ledger',
  summary: "The ledger's clock and its business day",
  item: LedgerItem,
  audience: 'public',
  single: true,
  keyOf: () => ONLY,
  project: (on) => [
    on(LedgerOpened, (rows, opened) =>
      rows.put({ ...opened, clock: opened.simulatedTime ? 'simulated' : 'live', status: 'open' }),
    ),
    on(ClockAdvanced, (rows, { to }) => rows.patch(ONLY, { simulatedTime: to })),
    on(DayClosing, (rows) => rows.patch(ONLY, { status: 'closing' })),
    ...[DayClosed, IdleDaysPassed].map((ended) =>
      on(ended, (rows, { nextDate }) => rows.patch(ONLY, { businessDate: nextDate, status: 'open' })),
    ),
  ],
});

class ClosedDayItem {
  @Field(is.date) date!: IsoDate;
  @Field(is.date, 'The business day that opened next.') nextDate!: IsoDate;
  @Field(is.flag, 'Nothing was open, so the days up to `nextDate` passed without a close.') idle!: boolean;
  @Field(is.count, 'Where it ended: what `asOf` takes this date to mean.') position!: number;
}

export const closedDays = defineView({
  name: 'closed-days',
  summary: 'Business days that have ended',
  item: ClosedDayItem,
  audience: 'public',
  keyOf: ({ date }) => date,
  filterBy: ['date'],
  project: (on) => [
    on(DayClosed, (rows, day, { position }) => rows.put({ ...day, idle: false, position })),
    on(IdleDaysPassed, (rows, days, { position }) => rows.put({ ...days, idle: true, position })),
  ],
});

class ClosureItem {
  @Field(is.date) date!: IsoDate;
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
}

export const closures = defineView({
  name: 'closures',
  summary: 'Days declared closed, besides those that the calendar closes',
  item: ClosureItem,
  audience: 'public',
  keyOf: ({ date }) => date,
  project: (on) => [on(ClosureDeclared, (rows, closure) => rows.put(closure))],
});
