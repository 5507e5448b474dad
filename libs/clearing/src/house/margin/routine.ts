import type { Routine } from '../day/routine';
import { assessMargin } from './assess-margin';
import { flagOverdueCalls } from './margin-calls';
import { noteMargin, testMargin } from './margin-test';

export const marginRoutine: Routine = {
  hasBusinessToClose: ({ margin }) => margin.requirements.margin.size > 0,
  closing: [testMargin, assessMargin, noteMargin],
  timers: [flagOverdueCalls],
};
