import { MAX_BLOCK_ROWS, novateTrades } from '@seisan/clearing';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { type Caller, known, Rejection } from '@seisan/kernel';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { MAX_BATCH_COMMANDS } from '../commands/contract';
import type { Ledger } from '../ledger/ledger';
import type { Oidc } from './oidc';
import type { RateLimiter } from './rate-limits';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set once its token has been accepted. */
    admitted: { readonly caller: Caller; readonly limiter: RateLimiter } | null;
  }
}

function unauthenticated(): Rejection {
  const detail = 'Send a token that is in force, as Authorization: Bearer <token>.';
  return new Rejection({ status: 401, code: 'unauthenticated', detail });
}

/** Whose is the request's token, if it is in force now. */
export type Identify = (request: FastifyRequest) => Promise<Caller | undefined>;

export function tokenIn(request: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

/** The ledger's own tokens have no dots in them, and a provider's have two. */
export function identifier(ledger: Ledger, oidc: Oidc | undefined): Identify {
  return async (request) => {
    const token = tokenIn(request);
    if (token === undefined) return undefined;
    if (!oidc || !token.includes('.')) return ledger.holderOf(token);
    const caller = await oidc.holderOf(token);
    return caller?.participant === undefined || (await ledger.hasParticipant(caller.participant))
      ? caller
      : undefined;
  };
}

/** A hook rather than a guard, so that a stranger or a flood is turned away before the body is read. */
export function requireTokens(fastify: FastifyInstance, identify: Identify, limiter: RateLimiter): void {
  fastify.decorateRequest('admitted', null);
  fastify.addHook('onRequest', async (request, reply) => {
    if (!request.routeOptions.url?.startsWith('/v1/')) return;
    const caller = await identify(request);
    if (!caller) throw unauthenticated();
    const waitSeconds = limiter.admit(caller);
    if (waitSeconds !== undefined) {
      void reply.header('Retry-After', waitSeconds);
      throw new Rejection({
        status: 429,
        code: 'rate-limited',
        detail: 'This caller has sent more than its limit.',
      });
    }
    request.admitted = { caller, limiter };
  });
  fastify.addHook('preHandler', (request, _reply, done) => {
    const caller = request.routeOptions.url === '/v1/batches' && callerOf(request);
    const commands = caller && (request.body as { commands?: unknown } | null | undefined)?.commands;
    if (Array.isArray(commands))
      chargeFor(request, Math.max(0, Math.min(commands.length, MAX_BATCH_COMMANDS) - 1));
    const isBlock = (request.params as { name?: string } | undefined)?.name === novateTrades.name;
    const rows = isBlock && (request.body as { trades?: unknown } | null | undefined)?.trades;
    if (Array.isArray(rows)) chargeFor(request, Math.max(0, Math.min(rows.length, MAX_BLOCK_ROWS) - 1));
    done();
  });
}

export function callerOf(request: FastifyRequest): Caller | undefined {
  return request.admitted?.caller;
}

/** For a request that turns out to hold many commands. */
export function chargeFor(request: FastifyRequest, commands: number): void {
  request.admitted?.limiter.charge(request.admitted.caller, commands);
}

export const CurrentCaller = createParamDecorator((_: unknown, context: ExecutionContext): Caller => {
  return known(callerOf(context.switchToHttp().getRequest<FastifyRequest>()), 'the caller');
});
