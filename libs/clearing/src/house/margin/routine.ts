import type { Routine } from '../day/routine';
import { assessMargin } from './assess-margin';
import { flagOverdueCalls } from './margin-calls';
import { recordVolatilities } from '../../products/listed/margin/record-volatilities';

export const marginRoutine: Routine = {
  hasBusinessToClose: ({ margin }) => margin.requirements.margin.size > 0,
  closing: [recordVolatilities, assessMargin],
  timers: [flagOverdueCalls],
};
