import type { Routine } from '../day/routine';
import { assessMargin } from './assess-margin';
import { flagOverdueCalls } from './margin-calls';

export const marginRoutine: Routine = {
  hasBusinessToClose: ({ margin }) => margin.requirements.margin.size > 0,
  closing: [assessMargin],
  timers: [flagOverdueCalls],
};
