import {
  LOOPBACK,
  type LedgerPlace,
  type OidcOptions,
  type RateLimits,
  serve,
  type ServerOptions,
  TAKE_OVER_AFTER_MS,
} from '@seisan/api';
import { is, ROLES } from '@seisan/kernel';
import { Command, InvalidArgumentError, Option } from 'commander';
import { httpUrl, portNumber, valueOf, withData, withEventStore } from '../options';
import { createLog, interrupted } from '../terminal';

interface Flags extends LedgerPlace, Pick<ServerOptions, 'port' | 'host' | 'role' | 'acceptLoss'> {
  readonly standby?: string | true;
  readonly takeOverAfter: number;
  readonly rateLimit?: Partial<RateLimits>;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly oidcKeys?: string;
  readonly oidcIssuer?: string;
  readonly oidcAudience?: string;
  readonly oidcType?: string;
  readonly oidcRoleClaim?: string;
  readonly oidcParticipantClaim?: string;
}

const perSecond = valueOf(is.integer(1, 1_000_000_000));

function addRateLimit(text: string, earlier: Partial<RateLimits> | undefined): Partial<RateLimits> {
  const equals = text.indexOf('=');
  const roles = ROLES.filter((role) => equals < 0 || role === text.slice(0, equals));
  if (roles.length === 0) throw new InvalidArgumentError(`The role must be one of ${ROLES.join(', ')}.`);
  const limit = perSecond(text.slice(equals + 1));
  return { ...earlier, ...Object.fromEntries(roles.map((role) => [role, limit])) };
}

function tlsOf({ tlsCert, tlsKey }: Flags): ServerOptions['tls'] {
  if (tlsCert !== undefined && tlsKey !== undefined) return { certFile: tlsCert, keyFile: tlsKey };
  if ((tlsCert ?? tlsKey) !== undefined) throw new Error('--tls-cert and --tls-key go together.');
  return undefined;
}

function oidcOf(flags: Flags): OidcOptions | undefined {
  const { oidcKeys: keys, oidcIssuer: issuer, oidcAudience: audience, oidcType: type } = flags;
  const { oidcRoleClaim: roleClaim, oidcParticipantClaim: participantClaim } = flags;
  if (keys && issuer && audience) return { keys, issuer, audience, type, roleClaim, participantClaim };
  if ((keys ?? issuer ?? audience ?? type ?? roleClaim ?? participantClaim) !== undefined) {
    throw new Error('OIDC needs all of --oidc-keys, --oidc-issuer and --oidc-audience.');
  }
  return undefined;
}

export const serveCommand = withEventStore(withData(new Command('serve')))
  .option('--port <n>', '0 takes any free port', portNumber, 3000)
  .option('--host <host>', 'the address to listen on', LOOPBACK)
  .addOption(
    new Option('--role <role>', 'a query node answers lists only')
      .choices(['writer', 'query'])
      .default('writer'),
  )
  .option(
    '--standby [url]',
    'wait to take over from the writer at this URL, or the one in this directory',
    httpUrl,
  )
  .option(
    '--take-over-after <seconds>',
    'how long the writer at that URL may be silent',
    valueOf(is.integer(1, 3600)),
    TAKE_OVER_AFTER_MS / 1000,
  )
  .option(
    '--accept-loss <position>',
    'go on though the journal lacks events that this node saw, up to this position',
    valueOf(is.count),
  )
  .option('--rate-limit <[role=]n>', 'requests a second for each caller; may be repeated', addRateLimit)
  .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate chain')
  .option('--tls-key <file>', 'its PEM private key')
  .option(
    '--oidc-keys <file-or-url>',
    "also accept an identity provider's tokens, checked against this key set",
  )
  .option('--oidc-issuer <issuer>', 'their iss')
  .option('--oidc-audience <audience>', 'their aud')
  .option('--oidc-type <typ>', 'the one typ that they must have, such as at+jwt')
  .option('--oidc-role-claim <claim>', 'the claim that holds the role (default: role)')
  .option('--oidc-participant-claim <claim>', 'the claim that holds the participant (default: participant)')
  .action(async (flags: Flags) => {
    const { data, eventstore, stream, port, host, role, standby, takeOverAfter, rateLimit } = flags;
    const log = createLog('info');
    const stop = interrupted();
    const server = await serve({
      ...{ data, eventstore, stream, port, host, role, log },
      standby:
        standby === undefined
          ? undefined
          : { watch: standby === true ? undefined : standby, afterMs: takeOverAfter * 1000 },
      acceptLoss: flags.acceptLoss,
      rateLimits: rateLimit,
      tls: tlsOf(flags),
      oidc: oidcOf(flags),
    });
    const { duty, position } = server.ledger;
    log.info({ url: server.url, duty, position }, 'Listening');
    const fault = await Promise.race([stop, server.ledger.halted]);
    log.info({}, 'Shutting down');
    await server.close();
    if (fault) throw fault;
  });
