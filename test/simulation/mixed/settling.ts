import { order } from '@test/orders';
import type { MixedRun } from './run';

const TURNS = ['deliver', 'pay', 'collect', 'receive'];

/** The firms' back offices. Each does all that it can at every round, but for what it has chosen to be late with. */
export class BackOffices {
  /** By instruction: whether its firm is late with it today. */
  private readonly late = new Map<string, boolean>();
  /** Every instruction that its firm has ever been late with. */
  private readonly neglected = new Set<string>();
  /** One in so many deliveries is late, and a third as many payments. 0 once the run is winding down. */
  lateness = 3;

  constructor(private readonly run: MixedRun) {}

  newDay() {
    this.late.clear();
  }

  /** Whether an instruction's own firm is to blame for its being overdue. */
  isOwnFault({ id, against, kind, direction, participant }: any) {
    // A DVP receiver's cap holds its securities back for its own failure to pay or deliver.
    const isHeldBack = (other: string) => other.startsWith(id.split(':')[0]);
    return (
      this.run.isInDefault(participant) ||
      this.neglected.has(id) ||
      this.neglected.has(against) ||
      (kind === 'dvp' && direction === 'collect' && [...this.neglected].some(isHeldBack))
    );
  }

  async round() {
    for (const turn of TURNS) {
      for (const { instruction, status } of [...this.run.state.settlement.instructions.values()]) {
        const { id, kind, direction, against, valueDate, participant } = instruction;
        const isOtherLeg =
          'amount' in instruction && this.run.state.settlement.instructions.has(against ?? '');
        const isReleased = kind === 'dvp' && direction === 'collect';
        const canAct =
          status !== 'withheld' && valueDate <= this.run.calendar.today && !this.run.isInDefault(participant);
        if (direction !== turn || !canAct || isOtherLeg || isReleased) continue;
        if (this.isLateWith(instruction)) await this.makeExcuses(instruction);
        else if (this.run.state.settlement.instructions.has(id))
          await this.run.send(order('confirm-settlement', { instruction: id }));
      }
    }
  }

  private isLateWith({ id, direction }: any) {
    const { draws } = this.run;
    const odds = direction === 'deliver' ? this.lateness : direction === 'receive' ? 0 : 3 * this.lateness;
    // One that is late may yet come later in the day.
    const isLate = this.late.has(id)
      ? this.late.get(id)! && draws.between(1, 8) > 1
      : odds > 0 && draws.between(1, odds) === 1;
    this.late.set(id, isLate);
    if (isLate) this.neglected.add(id);
    return isLate;
  }

  private async makeExcuses({ id: instruction, kind, direction, instrument }: any) {
    const { draws, calendar } = this.run;
    if (direction !== 'deliver' || draws.between(1, 6) > 1) return;
    if (kind === 'gross') {
      await this.run.send(
        order('declare-fail', { instruction, settlementDate: calendar.after(draws.between(1, 3)) }),
      );
    } else if (kind === 'dvp' || draws.between(0, 1) === 0) {
      await this.run.send(
        order('confirm-settlement', {
          instruction,
          quantity: ['CB', 'CORP'].includes(instrument) ? 1_000_000 : 100,
        }),
      );
    } else {
      const { events } = await this.run.send(order('offer-delivery-slip', { instruction, reason: 'Late' }));
      for (const { data } of events.filter(({ type }) => type === 'SlipOffered')) {
        await this.run.send(order('accept-delivery-slip', { slip: data.id }));
        // Before a record date it may be due at once.
        this.neglected.add(`${data.id}:deliver`);
      }
    }
  }
}
