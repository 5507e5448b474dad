import { REFUSED_BY_RULE } from '@seisan/kernel';
import type { Route } from './route';
import { describeRuleRefusals } from './rule-refusals';

/** What each status means, and whether a route can answer with it. */
const REFUSALS: readonly (readonly [
  status: number,
  name: string,
  description: string,
  applies: (route: Route) => boolean,
])[] = [
  [
    400,
    'Malformed',
    '`malformed-request`: `errors` names each field or parameter that is wrong or unknown.',
    () => true,
  ],
  [
    401,
    'Unauthenticated',
    '`unauthenticated`: there is no token, or it is not in force.',
    ({ roles }) => roles !== undefined,
  ],
  [
    403,
    'Forbidden',
    "`forbidden`: it is not this role's to do, or not this participant's business.",
    ({ roles }) => roles !== undefined,
  ],
  [404, 'NotFound', 'There is no such record.', ({ path }) => path.includes('{') || path.includes('explain')],
  [
    409,
    'KeyReused',
    '`idempotency-key-reused`: the key was used for a different request.',
    ({ path }) => /^\/v1\/(commands|batches)/.test(path),
  ],
  [
    413,
    'TooLarge',
    '`request-too-large`: the body passes a limit. `command-too-large`: the events that it would give do.',
    ({ method }) => method === 'post',
  ],
  [
    421,
    'NotTheWriter',
    '`query-node`: this node does not write. Send it to the writer.',
    ({ method, path }) => method === 'post' && !path.includes('calculators'),
  ],
  [
    422,
    'RefusedByRule',
    'A rule refused it, and nothing has changed. `code` names the refusal, `rule` its article, and `figures` what failed.',
    ({ roles }) => roles !== undefined,
  ],
  [
    429,
    'OverLimit',
    '`rate-limited`, `too-much-in-flight` or `too-many-feeds`: the caller is over one of its limits. Send it again after `Retry-After`.',
    ({ roles }) => roles !== undefined,
  ],
  [
    503,
    'Unavailable',
    'The ledger cannot answer now, and `code` says why, such as `queue-full`, `standby` or `work-stalled`. ' +
      'Send it again after `Retry-After`, and a command under the same key.',
    () => true,
  ],
];

const PROBLEM = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };

export const REFUSAL_RESPONSES = Object.fromEntries(
  REFUSALS.map(([, name, description]) => [name, { description, content: PROBLEM }]),
);

export function refusalsOf(route: Route): object {
  const statuses = REFUSALS.filter(([, , , applies]) => applies(route));
  return {
    ...Object.fromEntries(
      statuses.map(([status, name, description]) => [
        status,
        status === REFUSED_BY_RULE && route.refusals
          ? { ...describeRuleRefusals(description, route.refusals), content: PROBLEM }
          : { $ref: `#/components/responses/${name}` },
      ]),
    ),
    default: { description: 'Any other failure.', content: PROBLEM },
  };
}
