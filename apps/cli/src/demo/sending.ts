import type { Client, Order } from '../client';

/** Sends them as one batch. The story expects every command to be taken, so a refusal is a fault. */
export async function sendEach(client: Client, orders: readonly Order[]): Promise<void> {
  for (const [index, result] of (await client.sendAll(orders)).entries()) {
    if (!result.ok) {
      throw new Error(
        `The demonstration's ${orders[index]?.command ?? ''} was refused: ${result.detail ?? ''}`,
      );
    }
  }
}
