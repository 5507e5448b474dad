import type { RejectionData } from '@seisan/kernel';

/** Asks a thread to finish its calls, close its files and end. */
export const STOP = 'stop';

export interface Call<Input> {
  readonly id: number;
  readonly input: Input;
}

/** An error keeps neither its class nor its fields between threads, so a refusal travels as data. */
export type Result<Output> = { readonly id: number } & (
  { readonly output: Output } | { readonly rejection: RejectionData } | { readonly error: Error }
);

export type FromThread<Output, Report> = Result<Output> | { readonly report: Report };
