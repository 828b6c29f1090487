import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { selfSignedCertificate } from '../../src/provider/plugin/certificate.ts';
import { listen } from './api.ts';
import { scratch } from './scratch.ts';

/** Terraform takes a test certificate from SSL_CERT_FILE only on Linux. */
export const CAN_SERVE_REGISTRY = process.platform === 'linux';

/** Serves a new folder as a static host would. `env` makes Terraform trust it, and leaves it no Node on PATH. */
export async function startStaticHost() {
  const tls = selfSignedCertificate();
  const folder = scratch({ 'ca.pem': tls.cert, rc: '' });
  const server = createServer(tls, ({ url }, response) => {
    const file = join(folder, decodeURIComponent(url));
    if (existsSync(file))
      response
        .writeHead(200, { 'content-type': url.endsWith('.json') ? 'application/json' : 'application/octet-stream' })
        .end(readFileSync(file));
    else response.writeHead(404).end();
  });
  const host = (await listen(server)).replace('127.0.0.1', 'localhost');
  return {
    folder,
    host,
    tls,
    url: `https://${host}`,
    env: { SSL_CERT_FILE: join(folder, 'ca.pem'), TF_CLI_CONFIG_FILE: join(folder, 'rc'), PATH: scratch() },
  };
}
