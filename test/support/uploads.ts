import type { TestServer } from './http';

/** Posts a file to `/v1/imports/PATH`, and waits until the lists show what it did. */
export async function upload(
  server: TestServer,
  path: string,
  file: string | Buffer,
  { token } = server.operator,
) {
  const response = await fetch(`${server.url}/v1/imports/${path}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/octet-stream' },
    body: Buffer.from(file),
  });
  const body: any = await response.json();
  if (response.ok) await server.operator.get(`/v1/ledger?minPosition=${body.position}`);
  return body;
}
