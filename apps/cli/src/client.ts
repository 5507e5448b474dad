import type { BatchResult, CommandReply, TokenReply } from '@seisan/api';
import { type Api, Client as ApiClient, type Delivery } from '@seisan/client';
import { Rejection, type Role } from '@seisan/kernel';
import type { Filters } from '@seisan/read-models';
import { warn } from './terminal';

export interface Order {
  readonly command: string;
  readonly body: object;
}

/** Names come from the command line and from files, so any is allowed, and the server checks it. */
interface AnyName extends Api {
  readonly commands: Record<string, { input: object; output: CommandReply }>;
  readonly tokens: { input: object; output: TokenReply };
  readonly batchResult: BatchResult;
}

/** The package's client, throwing a refusal as the `Rejection` that the server's own code would. */
export class Client {
  readonly api: ApiClient<AnyName>;
  /** What it reads shows all that it has written, however far the read models lag. */
  private minPosition: number | undefined;

  constructor(
    readonly url: string,
    token: string,
  ) {
    this.api = new ApiClient({
      url,
      token,
      refusalOf: (problem) => new Rejection(problem),
      onRebuilding: (list, position) =>
        warn(
          `The list ${list} is being rebuilt after an upgrade. It is shown as it stood at position ${position}.`,
        ),
    });
  }

  async send(command: string, body: object, delivery?: Delivery): Promise<CommandReply> {
    const reply = await this.api.send(command, body, delivery);
    this.noteWritten(reply, delivery);
    return reply;
  }

  async sendAll(orders: readonly Order[], delivery?: Delivery): Promise<BatchResult[]> {
    const results = await this.api.sendAll(orders, delivery);
    this.noteWritten(results.at(-1), delivery);
    return results;
  }

  async issueToken(role: Role, participant?: string): Promise<string> {
    return (await this.api.issueToken({ role, participant })).token;
  }

  get<T>(list: string, filters?: Filters): Promise<T> {
    return this.api.get(list, { minPosition: this.minPosition, ...filters }) as Promise<T>;
  }

  items<Item>(list: string, filters?: Filters): AsyncGenerator<Item> {
    return this.api.items(list, { minPosition: this.minPosition, ...filters }) as AsyncGenerator<Item>;
  }

  all<Item>(list: string, filters?: Filters): Promise<Item[]> {
    return this.api.all(list, { minPosition: this.minPosition, ...filters }) as Promise<Item[]>;
  }

  private noteWritten(reply: { position: number } | undefined, delivery: Delivery | undefined): void {
    if (reply && !delivery?.dryRun) this.minPosition = Math.max(this.minPosition ?? 0, reply.position);
  }
}
