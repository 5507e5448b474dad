import type * as Application from './application';
import type { Server, ServerOptions } from './server-options';

/** Opens the ledger and serves it. Nest and Fastify are loaded only now, since most commands need neither. */
export function serve(options: ServerOptions): Promise<Server> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  const { startApplication } = require('./application') as typeof Application;
  return startApplication(options);
}
