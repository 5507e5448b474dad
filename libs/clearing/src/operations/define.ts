import type * as kernel from '@seisan/kernel';
import { definitionsFor } from '../house/define';
import type { ClearingState } from '../state';

/** Operations reach across the lines, so they see the whole state. */

export type Stage<Body = unknown> = kernel.Stage<ClearingState, Body>;

export const { defineCommand, defineEvent } = definitionsFor<ClearingState>();
