import { readFileSync } from 'node:fs';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { SwaggerModule } from '@nestjs/swagger';
import type { Log } from '@seisan/kernel';
import type { FastifyReply } from 'fastify';
import { ApiModule } from './api.module';
import { identifier, requireTokens } from './http/authentication';
import { acceptBodies } from './http/bodies';
import { HEADER_TIMEOUTS, limitConnections, REQUEST_TIMEOUT_MS } from './http/connections';
import { drainOnClose } from './http/draining';
import { InFlight } from './http/in-flight';
import { serveMetrics } from './http/metrics';
import { Oidc } from './http/oidc';
import { MAX_BODY_BYTES, ProblemFilter, sendProblem } from './http/problems';
import { DEFAULT_RATE_LIMITS, RateLimiter } from './http/rate-limits';
import { limitReplies } from './http/replies';
import { Ledger } from './ledger/ledger';
import { openApiDocument } from './openapi/document';
import { LOOPBACK, type Server, type ServerOptions } from './server-options';

const STALL_MS = 30_000;
const FRESHNESS_WAIT_MS = 250;

/** A small ledger is ready by the time it listens. A large one listens anyway, and says it is not ready. */
const CATCH_UP_WAIT_MS = 5000;

function createAdapter({ tls, log }: ServerOptions): FastifyAdapter {
  const keys = tls && { cert: readFileSync(tls.certFile), key: readFileSync(tls.keyFile) };
  return new FastifyAdapter({
    ...(keys
      ? { https: { ...keys, ...HEADER_TIMEOUTS, handshakeTimeout: HEADER_TIMEOUTS.headersTimeout } }
      : { http: HEADER_TIMEOUTS }),
    return503OnClosing: false,
    skipMiddie: true,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    frameworkErrors: (error: Error, _request: unknown, reply: FastifyReply) => sendProblem(reply, error, log),
  });
}

async function createApp(
  api: DynamicModule,
  adapter: FastifyAdapter,
  log: Log,
): Promise<NestFastifyApplication> {
  const options = { logger: false, bodyParser: false, abortOnError: false } as const;
  const app = await NestFactory.create<NestFastifyApplication>(api, adapter, options);
  app.useGlobalFilters(new ProblemFilter(log));
  SwaggerModule.setup('docs', app, openApiDocument, {
    raw: false,
    customSiteTitle: 'Seisan API',
    swaggerOptions: { validatorUrl: null },
  });
  return app;
}

export async function startApplication(options: ServerOptions): Promise<Server> {
  // A bad certificate or key set stops the start before the ledger is touched.
  const adapter = createAdapter(options);
  const oidc = options.oidc && new Oidc(options.oidc, options.log, options.clock);
  const ledger = await Ledger.open(options);
  try {
    const fastify = adapter.getInstance();
    const { stallMs = STALL_MS, freshnessWaitMs = FRESHNESS_WAIT_MS } = options;
    limitConnections(fastify);
    const drain = drainOnClose(fastify);
    const inFlight = new InFlight();
    acceptBodies(fastify, inFlight);
    limitReplies(fastify, inFlight, stallMs);
    serveMetrics(fastify, ledger);
    const identify = identifier(ledger, oidc);
    requireTokens(fastify, identify, new RateLimiter({ ...DEFAULT_RATE_LIMITS, ...options.rateLimits }));
    const app = await createApp(
      ApiModule.forRoot(ledger, { ...options, stallMs, freshnessWaitMs }, { identify }),
      adapter,
      options.log,
    );
    await ledger.watch.catchUp(CATCH_UP_WAIT_MS);
    await app.listen(options.port, options.host ?? LOOPBACK);
    // Nest knows of TLS only when it is told itself, not when the adapter is.
    const url = (await app.getUrl()).replace(/^http:/, options.tls ? 'https:' : 'http:');
    return { url, ledger, close: () => drain(() => app.close()).then(() => ledger.close()) };
  } catch (error) {
    await ledger.close();
    throw error;
  }
}
