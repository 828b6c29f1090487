import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../src/package-files.ts';
import { scratch } from './scratch.ts';

function isFree(port) {
  return new Promise((resolve) => {
    const probe = createServer().once('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });
}

/** PowerDNS and Unleash take the next port too. The range is below the one that outgoing connections use. */
async function freePortPair() {
  for (;;) {
    const port = 20000 + 2 * Math.floor(Math.random() * 5000);
    if ((await isFree(port)) && (await isFree(port + 1))) return port;
  }
}

/** Starts one of the servers in `test/servers/bin` on loopback. */
export async function startServer(name) {
  const folder = scratch();
  const port = await freePortPair();
  const child = spawn('bash', [packagePath(`test/servers/bin/${name}`), 'start', folder, String(port)], {
    detached: true,
  });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));
  while (!existsSync(join(folder, 'ready'))) {
    if (child.exitCode !== null) throw new Error(`${name} did not start:\n${log}`);
    await sleep(100);
  }
  const spec = readdirSync(folder).find((file) => file.startsWith('openapi.'));
  const stop = () => {
    process.kill(-child.pid, 'SIGKILL');
    const leftovers = join(folder, 'leftovers');
    if (existsSync(leftovers))
      rmSync(readFileSync(leftovers, 'utf8').trim(), { recursive: true, force: true, maxRetries: 5 });
  };
  return { url: `http://127.0.0.1:${port}`, spec: join(folder, spec), stop };
}
