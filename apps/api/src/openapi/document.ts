import { DocumentBuilder, type OpenAPIObject } from '@nestjs/swagger';
import {
  CALCULATORS,
  type Command,
  INQUIRIES,
  type Inquiry,
  PARAMETERS,
  TokenGrant,
  topicOf,
  TOPICS,
} from '@seisan/clearing';
import { type CalculatorDefinition, type JsonSchema, maySend, ROLES, schemaOf } from '@seisan/kernel';
import { LISTS } from '@seisan/read-models';
import { Rotation } from '../access/tokens.controller';
import { Identity } from '../access/whoami.controller';
import { EVENT_READERS, EVENTS, RESUME_HEADER } from '../audit/feed.controller';
import { Verification, VERIFYING_ROLES } from '../audit/verification.controller';
import {
  Batch,
  BatchReply,
  CommandReply,
  idempotencyKey,
  SENDING_ROLES,
  TokenReply,
  COMMAND_PARAMETERS,
  WRITE_PARAMETERS,
} from '../commands/contract';
import { COMMANDS } from '../commands/instructions';
import { Problem } from '../http/problems';
import { importRoutes } from '../imports/routes';
import { messageRoutes } from '../messages/routes';
import { DISCLOSURE_FILE_ROUTE } from '../queries/disclosure-files.controller';
import { VERSION } from '../version';
import { COMMAND_REFUSALS } from './command-refusals.generated';
import { eventSchemas, withTypedEvents } from './events';
import { listRoute } from './list-route';
import { operationOf } from './operation';
import { REFUSAL_RESPONSES } from './refusals';
import { inQuery, type Route } from './route';
import { ABOUT_RULE_REFUSALS } from './rule-refusals';

const KEY_HEADER = {
  name: 'Idempotency-Key',
  in: 'header',
  required: true,
  schema: idempotencyKey.schema,
  description: 'The same request under the same key, from the same user, gets its first answer again.',
};

const SHARED_SCHEMAS = { Problem: schemaOf(Problem), CommandReply: withTypedEvents(schemaOf(CommandReply)) };
const shared = (name: keyof typeof SHARED_SCHEMAS): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

/** The schema of `value` depends on the parameter named beside it, which OpenAPI 3.0 cannot say. */
const parameterValues = (): object => ({
  'x-values': Object.fromEntries([...PARAMETERS.values()].map(({ name, type }) => [name, type.schema])),
});

function commandRoute(command: Command): Route {
  return {
    method: 'post',
    path: `/v1/commands/${command.name}`,
    tag: topicOf(command),
    summary: command.summary,
    roles: ROLES.filter((role) => maySend(role, command)),
    parameters: [KEY_HEADER, ...inQuery(COMMAND_PARAMETERS)],
    body: command.body,
    reply: shared('CommandReply'),
    refusals: COMMAND_REFUSALS[command.name],
    extensions: command.name === 'amend-parameter' ? parameterValues() : undefined,
  };
}

function calculatorRoute(calculator: CalculatorDefinition): Route {
  const { name, summary, input, output } = calculator;
  const path = `/v1/calculators/${name}`;
  return {
    method: 'post',
    path,
    tag: topicOf(calculator),
    summary,
    roles: ROLES,
    body: input,
    reply: schemaOf(output),
  };
}

function inquiryRoute(inquiry: Inquiry): Route {
  const { name, summary, input, output } = inquiry;
  const roles = ROLES.filter((role) => maySend(role, inquiry));
  return {
    method: 'post',
    path: `/v1/inquiries/${name}`,
    tag: topicOf(inquiry),
    summary,
    roles,
    body: input,
    reply: schemaOf(output),
  };
}

const STATUS = { type: 'object', properties: { status: { type: 'string' } } };

const FIXED_ROUTES: readonly Route[] = [
  {
    method: 'get',
    path: '/v1/events/feed',
    tag: 'Ledger',
    summary: 'The items of /v1/events, and then each new one, as server-sent events. The reply does not end',
    roles: EVENT_READERS,
    parameters: [
      ...inQuery(EVENTS.filters),
      {
        name: RESUME_HEADER,
        in: 'header',
        schema: { type: 'integer' },
        description: 'Go on after this position.',
      },
    ],
    reply: { type: 'string' },
    mediaType: 'text/event-stream',
  },
  {
    method: 'post',
    path: '/v1/batches',
    tag: 'Ledger',
    summary: 'Up to 1,000 commands under one key. Each stands or falls alone',
    roles: SENDING_ROLES,
    parameters: [KEY_HEADER, ...inQuery(WRITE_PARAMETERS)],
    body: Batch,
    reply: schemaOf(BatchReply),
  },
  {
    method: 'post',
    path: '/v1/tokens',
    tag: 'Access',
    summary: 'Issue a token',
    roles: ['operator'],
    body: TokenGrant,
    reply: schemaOf(TokenReply),
  },
  {
    method: 'post',
    path: '/v1/tokens/rotation',
    tag: 'Access',
    summary: "Give the caller's own token a new secret",
    roles: ROLES,
    body: Rotation,
    reply: schemaOf(TokenReply),
  },
  {
    method: 'get',
    path: '/v1/whoami',
    tag: 'Access',
    summary: 'Whose the token is',
    roles: ROLES,
    parameters: [],
    reply: schemaOf(Identity),
  },
  {
    method: 'get',
    path: '/v1/verification',
    tag: 'Ledger',
    summary: 'Read the whole journal now, and check its hash chain, its postings and each close',
    roles: VERIFYING_ROLES,
    parameters: [],
    reply: schemaOf(Verification),
  },
  { method: 'get', path: '/health/live', tag: 'Health', summary: 'The process is up', reply: STATUS },
  {
    method: 'get',
    path: '/health/ready',
    tag: 'Health',
    summary: 'The journal answers, the read models are current, and a writer can append',
    reply: STATUS,
  },
  { method: 'get', path: '/health/writer', tag: 'Health', summary: 'This node is the writer', reply: STATUS },
  {
    method: 'get',
    path: '/metrics',
    tag: 'Health',
    summary: "Metrics, in Prometheus's text format",
    reply: { type: 'string' },
  },
];

const OTHER_TAGS = {
  Files: "Uploads of tables and of publishers' files.",
  Messages: 'ISO 20022, in and out.',
  Health: 'For monitoring. These need no token.',
};

/** Made from the same definitions that serve the routes, so the two cannot drift apart. */
export function openApiDocument(): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Seisan')
    .setVersion(VERSION)
    .setDescription(
      'An event-sourced clearing ledger. Quantities are integers; money, prices and rates are decimal strings, ' +
        'and rates are in percent. Dates and deadlines are Tokyo time. Seisan is not affiliated with JSCC.\n\n' +
        ABOUT_RULE_REFUSALS,
    )
    .addServer('/', 'The server that gave this document.')
    .addBearerAuth({
      type: 'http',
      scheme: 'bearer',
      description: "The ledger's own token, or an OIDC provider's JWT.",
    })
    .build();
  const routes = [
    ...[...COMMANDS.values()].map(commandRoute),
    ...importRoutes(),
    ...[...LISTS.values()].map(listRoute),
    ...[...INQUIRIES.values()].map(inquiryRoute),
    ...[...CALCULATORS.values()].map(calculatorRoute),
    ...messageRoutes(),
    DISCLOSURE_FILE_ROUTE,
    ...FIXED_ROUTES,
  ].sort((a, b) => a.path.localeCompare(b.path, 'en'));

  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[route.path] ??= {})[route.method] = operationOf(route);
  const tags = Object.entries({ ...TOPICS, ...OTHER_TAGS }).map(([name, description]) => ({
    name,
    description,
  }));
  const components = {
    ...base.components,
    schemas: { ...SHARED_SCHEMAS, ...eventSchemas() },
    responses: REFUSAL_RESPONSES,
  };
  return { ...base, tags, paths, components };
}
