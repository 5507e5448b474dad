import { print } from '../terminal';

/** Tells the story in full, or only its turning points where it has to fit one screen. */
export class Narrator {
  constructor(readonly isInFull: boolean) {}

  headline(line: string): void {
    print(this.isInFull ? line : line.trim());
  }

  detail(line: string): void {
    if (this.isInFull) print(line);
  }
}
