import type { AlertKind } from '@seisan/clearing';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { DUTIES, type Ledger } from '../ledger/ledger';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];

/** These are the process's, so all the servers in one share them. */
let processMetrics: Registry | undefined;

function ofProcess(): Registry {
  if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  return processMetrics;
}

function watchLedger(registry: Registry, ledger: Ledger): void {
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number | boolean): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(Number(read()));
      },
    });
  const counter = (name: string, help: string, read: () => number): Counter =>
    new Counter({
      name,
      help,
      registers,
      collect() {
        this.reset();
        this.inc(read());
      },
    });
  const { readModels, watch } = ledger;

  gauge('seisan_ready', '1 while /health/ready answers 200.', () => ledger.hindrance === undefined);
  gauge('seisan_journal_up', '1 while the journal answers.', () => watch.isReachable);
  gauge(
    'seisan_journal_hazards',
    'Truncation, and settings of the store that drop events.',
    () => ledger.sentry.hazards.length,
  );
  gauge('seisan_journal_position', "The position of the journal's last event.", () => ledger.position);
  gauge('seisan_projection_lag_events', 'Events that the read models lack.', () =>
    Math.max(0, ledger.position - readModels.position),
  );
  gauge('seisan_commands_waiting', "Commands in the writer's queue.", () => ledger.writer?.waiting ?? 0);
  const alerting = (kind: AlertKind) => (): boolean =>
    [...(ledger.writer?.state.alerts.values() ?? [])].some((alert) => alert.kind === kind);
  gauge(
    'seisan_close_overdue',
    '1 on the writer while a day is open past its time.',
    alerting('close-overdue'),
  );
  gauge(
    'seisan_timetable_waiting',
    '1 on the writer while a timetabled step cannot run.',
    alerting('timetable-waiting'),
  );
  gauge(
    'seisan_clock_jumped',
    "1 on the writer while the host's clock is not believed.",
    alerting('clock-jumped'),
  );
  counter(
    'seisan_projection_failures_total',
    'Restarts of the read models.',
    () => readModels.mishaps.failures,
  );
  counter(
    'seisan_resubscriptions_total',
    'Subscriptions lost and made again.',
    () => readModels.mishaps.resubscriptions,
  );
  new Gauge({
    name: 'seisan_duty',
    help: '1 for what the node is doing now.',
    labelNames: ['duty'],
    registers,
    collect() {
      for (const duty of DUTIES) this.set({ duty }, Number(duty === ledger.duty));
    },
  });
}

/**
 * Serves /metrics, without a token. So a label is a route's pattern and never a caller, an account or even
 * a command's name: one `declare-default` in a count would be news.
 */
export function serveMetrics(fastify: FastifyInstance, ledger: Ledger): void {
  const registry = Registry.merge([ofProcess()]);
  watchLedger(registry, ledger);
  const requests = new Histogram({
    name: 'seisan_http_request_duration_seconds',
    help: 'From a request to its reply, which for a command includes the append.',
    labelNames: ['route', 'status'],
    buckets: SECONDS,
    registers: [registry],
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    requests.observe(
      { route: request.routeOptions.url ?? 'none', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });
  fastify.get('/metrics', async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}
