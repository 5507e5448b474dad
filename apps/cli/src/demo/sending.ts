import { known } from '@seisan/kernel';
import type { Client, Order } from '../client';

/** A command, or work that must read the ledger first, as for an id that the ledger has made. */
export type Step = Order | ((client: Client) => Promise<unknown>);

/** Sends them as one batch. The story expects every command to be taken, so a refusal is a fault. */
async function sendBatch(client: Client, orders: readonly Order[]): Promise<void> {
  if (orders.length === 0) return;
  for (const [index, result] of (await client.sendAll(orders)).entries()) {
    if (!result.ok) {
      throw new Error(
        `The demonstration's ${orders[index]?.command ?? ''} was refused: ${result.detail ?? ''}`,
      );
    }
  }
}

export async function sendEach(client: Client, steps: readonly Step[]): Promise<void> {
  const batch: Order[] = [];
  for (const step of steps) {
    if (typeof step === 'function') {
      await sendBatch(client, batch.splice(0));
      await step(client);
    } else batch.push(step);
  }
  await sendBatch(client, batch);
}

type Item = Readonly<Partial<Record<string, unknown>>>;

/** The commands that follow from the one item of a list that meets `filters`. */
export function withItem(
  list: string,
  filters: Record<string, string>,
  stepsFor: (item: Item) => readonly Step[],
): Step {
  return async (client) => {
    const [item] = await client.all<Item>(list, filters);
    await sendEach(client, stepsFor(known(item, `an item of ${list}`)));
  };
}
