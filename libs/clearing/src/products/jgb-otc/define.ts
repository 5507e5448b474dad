import type * as kernel from '@seisan/kernel';
import { definitionsFor } from '../../house/define';
import type { WithCash } from '../cash/define';
import type { JgbOtcState } from './state';

/** What this line's rules can see: its own part, with the house and cash securities. */
export interface WithJgbOtc extends WithCash {
  readonly jgbOtc: JgbOtcState;
}

export type Stage<Body = unknown> = kernel.Stage<WithJgbOtc, Body>;

export const { defineCommand, defineEvent } = definitionsFor<WithJgbOtc>();
