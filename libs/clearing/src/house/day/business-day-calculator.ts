import {
  addBusinessDays,
  defineCalculator,
  Field,
  FIRST_CALENDAR_YEAR,
  is,
  type IsoDate,
  LAST_CALENDAR_YEAR,
  reject,
} from '@seisan/kernel';

class Input {
  @Field(is.date)
  date!: IsoDate;

  @Field(is.integer(-15_000, 15_000), 'Business days. Adding 0 to a closed day gives the next open one.')
  add!: number;
}

class Output {
  @Field(is.date)
  date!: IsoDate;
}

export const businessDayCalculator = defineCalculator({
  name: 'business-day',
  summary: "Count Tokyo business days (SEC-4), without any ledger's declared closures",
  input: Input,
  output: Output,
  calculate(input) {
    const date = addBusinessDays(input.date, input.add);
    if (is.isInCalendar(date)) return { date };
    const detail = `The calendar runs from ${FIRST_CALENDAR_YEAR} to ${LAST_CALENDAR_YEAR}.`;
    return reject('outside-the-calendar', 'SEC-4', detail, { date });
  },
});
