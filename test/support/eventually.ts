import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until the check stops throwing. The limit is only there to end a test that has failed. */
export async function eventually<T>(check: () => T | Promise<T>, limitMs = 120_000): Promise<T> {
  for (const deadline = Date.now() + limitMs; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
