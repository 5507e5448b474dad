import { closeSync, openSync, writeFileSync } from 'node:fs';
import { type Reject, rejectsLine } from '@seisan/imports';
import { messageOf } from '@seisan/kernel';

/** Made when the first row is rejected. If it cannot be written the import goes on, and says so. */
export class RejectsFile {
  private descriptor: number | undefined;
  private failure: string | undefined;

  constructor(
    private readonly path: string,
    private readonly header: string,
  ) {}

  add(row: Reject): void {
    if (this.failure !== undefined) return;
    try {
      const header = this.descriptor === undefined ? this.header : '';
      this.descriptor ??= openSync(this.path, 'w');
      writeFileSync(this.descriptor, header + rejectsLine(row));
    } catch (error) {
      this.failure = messageOf(error);
    }
  }

  /** Returns a line on where the rows are, if there were any. */
  close(): string | undefined {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    if (this.failure !== undefined)
      return `The rejected rows could not be saved (${this.failure}). Try --rejects.`;
    return this.descriptor === undefined ? undefined : `The rejected rows are in ${this.path}.`;
  }
}
