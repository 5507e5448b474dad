import {
  addSecret,
  dropSecrets,
  noTokens,
  replaceSecret,
  type Secret,
  TokenIssued,
  TokenRevoked,
  TokenRotated,
} from '@seisan/clearing';
import { isEvent } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { streamOfType } from '../subjects';
import { Streams } from '../tables/streams';

/** By the SHA-256 of the token. */
export type Holders = ReadonlyMap<string, Secret>;

const TOKEN_STREAMS = [TokenIssued, TokenRotated, TokenRevoked].map(({ type }) => streamOfType(type));

/** The tokens in force according to the read models, for a node that does not hold the writer's state. */
export class TokenHolders {
  private readonly db: Database.Database;
  private readonly streams: Streams;
  private readonly access = noTokens();
  private position = 0;

  constructor(file: string) {
    this.db = new Database(file, { readonly: true });
    this.streams = new Streams(this.db);
  }

  /** Reads on to a position that has been projected. Gives nothing if no token has come or gone. */
  advanceTo(position: number): Holders | undefined {
    let changed = false;
    for (const event of this.streams.events([TOKEN_STREAMS], this.position + 1, position)) {
      changed = true;
      if (isEvent(event, TokenIssued)) addSecret(this.access, event.data);
      else if (isEvent(event, TokenRotated)) replaceSecret(this.access, event.data);
      else if (isEvent(event, TokenRevoked)) dropSecrets(this.access, event.data.tokenId);
    }
    this.position = position;
    return changed ? this.access.secrets : undefined;
  }

  close(): void {
    this.db.close();
  }
}
