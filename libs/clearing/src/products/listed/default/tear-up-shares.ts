import { defineCalculator, entryOf, Field, is, proRata } from '@seisan/kernel';
import { accountId, participantId } from '../../../fields';
import { refuseIfRepeated } from '../../../house/market-data/prices';

const MAX_LOTS_HELD = 1_000_000_000;
const MAX_ACCOUNTS = 10_000;

class SurvivorPosition {
  @Field(participantId) participant!: string;
  @Field(accountId) account!: string;
  @Field(is.integer(0, MAX_LOTS_HELD)) long!: number;
  @Field(is.integer(0, MAX_LOTS_HELD)) short!: number;
}

const totalOf = (lots: ReadonlyMap<string, number>): number =>
  [...lots.values()].reduce((sum, each) => sum + each, 0);

/**
 * COM-22(3): by account, the lots that end against the defaulter's net position. They are shared among
 * participants and then among each one's accounts, both times by opposite net position, which none can exceed.
 */
export function shareTearUp(
  defaulterNet: number,
  positions: readonly SurvivorPosition[],
): Map<string, number> {
  const opposite = new Map<string, Map<string, number>>();
  for (const { participant, account, long, short } of positions) {
    const lots = (short - long) * Math.sign(defaulterNet);
    if (lots > 0) entryOf(opposite, participant, () => new Map<string, number>()).set(account, lots);
  }
  const totals = new Map(Array.from(opposite, ([participant, accounts]) => [participant, totalOf(accounts)]));
  const shares = proRata(Math.min(Math.abs(defaulterNet), totalOf(totals)), totals);
  return new Map(
    [...opposite]
      .flatMap(([participant, accounts]) => [...proRata(shares.get(participant) ?? 0, accounts)])
      .map(([account, lots]) => [account, lots.toNumber()] as const)
      .filter(([, lots]) => lots > 0),
  );
}

class TearUpInput {
  @Field(is.integer(-MAX_LOTS_HELD, MAX_LOTS_HELD), 'Long less short, in one series.') defaulterNet!: number;

  @Field(
    is.listOf(is.objectOf(SurvivorPosition), 0, MAX_ACCOUNTS),
    'Of the survivors that agreed to the plan.',
  )
  accounts!: SurvivorPosition[];
}

class TearUpOutput {
  @Field(is.dictionaryOf(accountId, is.count, MAX_ACCOUNTS), 'Lots, by account.') terminated!: Record<
    string,
    number
  >;
  @Field(is.count, "The defaulter's lots that these accounts do not face.") left!: number;
}

export const tearUpCalculator = defineCalculator({
  name: 'tear-up',
  summary: "Whose positions are torn up against a defaulter's unsold positions (COM-22)",
  input: TearUpInput,
  output: TearUpOutput,
  calculate({ defaulterNet, accounts }) {
    const repeated = refuseIfRepeated(
      'accounts',
      'account',
      accounts.map(({ account }) => account),
    );
    if (repeated) return repeated;
    const terminated = shareTearUp(defaulterNet, accounts);
    return { terminated: Object.fromEntries(terminated), left: Math.abs(defaulterNet) - totalOf(terminated) };
  },
});
