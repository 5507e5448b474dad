import { type Readable, Transform } from 'node:stream';
import { NotFoundException } from '@nestjs/common';
import { malformed, type Rejection } from '@seisan/kernel';
import { errorCodes, type FastifyInstance, type FastifyReply } from 'fastify';
import type { InFlight } from './in-flight';
import { containersIn, MAX_CONTAINERS } from './json-containers';
import { MAX_BODY_BYTES, MAX_UPLOAD_BYTES } from './problems';

/** Anything smaller, as most commands are, is bounded by the writer's queue and gets through a flood of batches. */
const SMALL_BODY_BYTES = 2048;

/** What each object or array counts for besides its text. */
const CONTAINER_BYTES = 8;

const UPLOADS = '/v1/imports/:kind';

type Admit = (reply: FastifyReply, bytes: number) => Rejection | undefined;

/** A body that does not declare its length is given room as it comes, twice as much each time. */
function metered(body: Readable, limit: number, admit: (bytes: number) => Rejection | undefined): Readable {
  let [received, room] = [0, 0];
  const meter = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      received += chunk.length;
      const more = received > room + SMALL_BODY_BYTES ? Math.min(2 * received, limit) - room : 0;
      room += more;
      done(more > 0 ? admit(more) : undefined, chunk);
    },
  });
  // Not `pipeline`, which would cut the connection before a refusal was sent. The rest is read and thrown away.
  body.on('error', (error) => meter.destroy(error));
  return body.pipe(meter).on('error', () => body.resume());
}

function admitBeforeReading(fastify: FastifyInstance, admit: Admit): void {
  fastify.addHook('preParsing', (request, reply, body, done) => {
    // No token is asked for where there is no route, so nothing sent there is read.
    if (request.is404) {
      done(new NotFoundException());
      return;
    }
    if (request.method !== 'POST') {
      done();
      return;
    }
    const limit = request.routeOptions.url === UPLOADS ? MAX_UPLOAD_BYTES : MAX_BODY_BYTES;
    const declared = Number(request.headers['content-length'] ?? 0);
    // Its parser would also close the connection, and a client that is still sending might never read why.
    if (declared > limit) {
      done(new errorCodes.FST_ERR_CTP_BODY_TOO_LARGE());
      return;
    }
    const refusal = admit(reply, declared);
    if (refusal || request.headers['transfer-encoding'] === undefined) done(refusal);
    else
      done(
        null,
        metered(body, limit, (bytes) => admit(reply, bytes)),
      );
  });
}

/** Parsed in a hook, since a parser is not given the reply that room is held for. */
function acceptJson(fastify: FastifyInstance, admit: Admit): void {
  const parse = fastify.getDefaultJsonParser('error', 'error');
  fastify.addContentTypeParser('application/json', { parseAs: 'string' }, (_request, json, done) =>
    done(null, json),
  );
  fastify.addHook('preValidation', (request, reply, done) => {
    const json = request.body;
    if (typeof json !== 'string') {
      done();
      return;
    }
    if (json.length > SMALL_BODY_BYTES) {
      const containers = containersIn(json);
      const refusal =
        containers > MAX_CONTAINERS
          ? malformed([{ field: 'body', message: `can hold at most ${MAX_CONTAINERS} objects and arrays` }])
          : admit(reply, containers * CONTAINER_BYTES);
      if (refusal) {
        done(refusal);
        return;
      }
    }
    void parse(request, json, (error, body: unknown) => {
      request.body = body;
      done(error ?? undefined);
    });
  });
}

function acceptBytes(fastify: FastifyInstance, types: string | string[], route: string): void {
  fastify.addContentTypeParser(types, { parseAs: 'buffer' }, (request, body, done) => {
    if (request.routeOptions.url === route) done(null, body);
    else done(new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE());
  });
}

/** Every route takes JSON and two take bytes, while there is room for them. */
export function acceptBodies(fastify: FastifyInstance, inFlight: InFlight): void {
  const admit: Admit = (reply, bytes) => {
    const isLarge = bytes > SMALL_BODY_BYTES;
    const refusal = inFlight.refusalOf(reply, { isLarge });
    if (isLarge && !refusal) inFlight.hold(reply, bytes);
    return refusal;
  };
  admitBeforeReading(fastify, admit);
  fastify.removeAllContentTypeParsers();
  acceptJson(fastify, admit);
  // A bank's message can be posted as it came.
  acceptBytes(fastify, ['application/xml', 'text/xml'], '/v1/messages');
  // Browsers disagree on a file's media type, so an upload may have any other, and its bytes say what it is.
  acceptBytes(fastify, '*', UPLOADS);
  fastify.addHook('onRoute', (route) => {
    if (route.url === UPLOADS) route.bodyLimit = MAX_UPLOAD_BYTES;
  });
}
