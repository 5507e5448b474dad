import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { forbidden, known } from '@seisan/kernel';
import type { FastifyRequest } from 'fastify';
import { callerOf } from '../http/authentication';
import { OPEN_TO_READ_ONLY, POLICY, type Policy } from './roles';

/** Holds each caller to the roles of its route. Whose accounts a participant may touch is for the rules to say. */
@Injectable()
export class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<FastifyRequest<{ Params: Record<string, string> }>>();
    const caller = callerOf(request);
    // Only the routes outside /v1, which ask for no token, get this far without a caller.
    if (!caller) return true;
    // A route that forgets to name its roles is open to nobody.
    const policy = known(
      this.reflector.get<Policy | undefined>(POLICY, context.getHandler()),
      "the route's roles",
    );
    const permission = policy(request.params.name ?? request.params.kind ?? '');
    if (permission && !permission.allows(caller.role)) {
      throw forbidden(`The ${caller.role} role may not ${permission.action}.`);
    }
    const reads =
      request.method !== 'POST' ||
      this.reflector.get<true | undefined>(OPEN_TO_READ_ONLY, context.getHandler());
    if (caller.readOnly && !reads) throw forbidden('This token is read-only.');
    return true;
  }
}
