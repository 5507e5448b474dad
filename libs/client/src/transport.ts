/** An RFC 9457 problem, as the server words a refusal. */
export interface Problem {
  readonly status: number;
  /** Stable: match on this. */
  readonly code: string;
  readonly detail: string;
  /** The article that refused it, such as SEC-73-28. */
  readonly rule?: string;
  readonly figures?: Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;
  readonly errors?: readonly { readonly field: string; readonly message: string }[];
}

/** The server said no. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';

  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

/** No answer came. A command may have been recorded all the same: send it again under `key` to find out. */
export class Unanswered extends Error {
  override readonly name: string = 'Unanswered';

  constructor(
    message: string,
    readonly key: string | undefined,
  ) {
    super(message);
  }
}

export interface Connection {
  readonly url: string;
  readonly token: string;
  /** The wait before each further attempt, unless the server asks for longer. */
  readonly retryDelaysMs?: readonly number[];
  /** What to throw in place of a `Refusal`. */
  readonly refusalOf?: (problem: Problem) => Error;
  /** Told when a list is being rebuilt after an upgrade, and so shows an earlier position. It may throw, to refuse it. */
  readonly onRebuilding?: (list: string, position: number) => void;
}

export interface Call {
  readonly path: string;
  readonly query?: object;
  /** A file as it is, or else sent as JSON. With a body the method is POST. */
  readonly body?: object;
  readonly key?: string;
  /** Sending it twice does no more than sending it once. */
  readonly isRepeatable: boolean;
  readonly signal?: AbortSignal;
}

const RETRY_DELAYS_MS = [200, 1000, 3000];
const MAX_RETRY_AFTER_MS = 30_000;

/** A 408 was never read. 502 and 504 come from a proxy, which may have passed the request on. */
const PASSING_STATUSES = [408, 429, 502, 503, 504];

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Not `randomUUID`, which a browser withholds from a page served over plain HTTP. */
export function freshKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function requestOf({ url, token }: Connection, { path, query = {}, body, key, signal }: Call): Request {
  const target = new URL(url.replace(/\/+$/, '') + path);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) target.searchParams.set(name, String(value));
  }
  const headers = { authorization: `Bearer ${token}`, ...(key !== undefined && { 'idempotency-key': key }) };
  if (body === undefined) return new Request(target, { headers, signal });
  const isFile = body instanceof Blob;
  return new Request(target, {
    method: 'POST',
    headers: { ...headers, 'content-type': isFile ? 'application/octet-stream' : 'application/json' },
    body: isFile ? body : JSON.stringify(body),
    signal,
  });
}

export async function jsonOf<T>(response: Response): Promise<T> {
  if (response.headers.get('content-type')?.includes('json')) return (await response.json()) as T;
  await response.body?.cancel();
  throw new Error(`it answered ${response.status}, and not as Seisan does.`);
}

/** Reading the reply is part of an attempt, so one that is cut off half way is asked for again too. */
export async function call<T>(
  connection: Connection,
  request: Call,
  read: (response: Response) => Promise<T>,
): Promise<T> {
  const { retryDelaysMs = RETRY_DELAYS_MS, refusalOf = (problem) => new Refusal(problem) } = connection;
  for (let attempt = 0; ; attempt++) {
    const sent = requestOf(connection, request);
    let response: Response | undefined;
    let failure: Error;
    try {
      response = await fetch(sent);
      if (response.ok) return await read(response);
      failure = refusalOf(await jsonOf<Problem>(response));
    } catch (error) {
      request.signal?.throwIfAborted();
      const { message } = ((error as Error).cause ?? error) as Error;
      failure = new Unanswered(`Cannot reach ${new URL(sent.url).origin}: ${message}`, request.key);
    }
    const mayPass = !response || response.ok || PASSING_STATUSES.includes(response.status);
    const delayMs = retryDelaysMs[attempt];
    if (!request.isRepeatable || !mayPass || delayMs === undefined) throw failure;
    const askedMs = Number(response?.headers.get('retry-after')) * 1000 || 0;
    await pause(Math.max(delayMs, Math.min(askedMs, MAX_RETRY_AFTER_MS)));
  }
}
