import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import {
  Field,
  type FieldError,
  type Figures,
  internalError,
  is,
  isRejection,
  type Log,
  Optional,
  type RejectionData,
} from '@seisan/kernel';
import type { FastifyReply } from 'fastify';

export const MAX_BODY_BYTES = 4 * 1024 * 1024;

/** JPX's file of one day's prices is about 4 MiB, and grows. */
export const MAX_UPLOAD_BYTES = 2 * MAX_BODY_BYTES;

class FieldProblem implements FieldError {
  @Field(is.text(200)) field!: string;
  @Field(is.text(1000)) message!: string;
}

/** RFC 9457. */
export class Problem implements RejectionData {
  @Field(is.text(200)) type!: string;
  @Field(is.text(200)) title!: string;
  @Field(is.integer(400, 599)) status!: number;
  @Field(is.text(64), 'Stable: match on this.') code!: string;
  @Field(is.text(10_000), 'For people; it may change.') detail!: string;
  @Optional(is.text(32), 'The article that refused it, such as SEC-73-28, or SEISAN for a rule of our own.')
  rule?: string;
  @Optional(is.anyJson, 'The figures that failed the rule.') figures?: Figures;
  @Optional(is.listOf(is.objectOf(FieldProblem), 1, 50)) errors?: readonly FieldError[];
}

/** What Nest or Fastify refuse before a request reaches our code. Their own messages may quote the request. */
const REFUSED_BY_THE_FRAMEWORK: Readonly<Record<number, Omit<RejectionData, 'status'> | undefined>> = {
  400: {
    code: 'malformed-request',
    detail: 'The request cannot be read: its body must be valid JSON and its URL well formed.',
  },
  404: { code: 'unknown-route', detail: 'There is no such route. They are listed at /docs.' },
  413: {
    code: 'request-too-large',
    detail: `A body can be at most ${MAX_BODY_BYTES} bytes, or an uploaded file ${MAX_UPLOAD_BYTES}.`,
  },
  415: { code: 'unsupported-media-type', detail: 'Send the body with Content-Type: application/json.' },
};

function rejectionOf(error: unknown): RejectionData | undefined {
  if (isRejection(error)) return error.data;
  const status =
    error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number }).statusCode;
  const refusal = status === undefined ? undefined : REFUSED_BY_THE_FRAMEWORK[status];
  return status !== undefined && refusal ? { status, ...refusal } : undefined;
}

/** Sets a refusal's status and headers, and gives its body. */
export function headWithProblem(reply: FastifyReply, rejection: RejectionData): Problem {
  const { status, code } = rejection;
  if (status === 401) void reply.header('WWW-Authenticate', 'Bearer');
  if ([429, 503].includes(status) && !reply.hasHeader('Retry-After')) void reply.header('Retry-After', '1');
  void reply.status(status).type('application/problem+json');
  return { type: `urn:seisan:problem:${code}`, title: STATUS_CODES[status] ?? '', ...rejection };
}

export function sendProblem(reply: FastifyReply, error: unknown, log: Log): void {
  const rejection = rejectionOf(error);
  if (!rejection) log.error({ err: error, route: reply.request.routeOptions.url }, 'A request failed');
  void reply.send(headWithProblem(reply, rejection ?? internalError().data));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse<FastifyReply>(), error, this.log);
  }
}
