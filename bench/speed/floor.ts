// The floor: the smallest Node provider that answers a plan and an apply. Its replies are canned, and it calls no API.
import { readFileSync, writeSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { selfSignedCertificate } from '../../src/provider/plugin/certificate.ts';

/** A plan request whose prior state is null. */
const NO_PRIOR = Buffer.from('12030a01c0', 'hex');

const replies = JSON.parse(readFileSync(`${__dirname}/replies.json`, 'utf8')) as Record<string, string>;
const { der, cert, key } = selfSignedCertificate();
const server = createSecureServer({ cert, key, ca: process.env.PLUGIN_CLIENT_CERT, requestCert: true });
server.on('stream', (stream, headers) => {
  const name = headers[':path']?.split('/')[2] ?? '';
  const chunks: Buffer[] = [];
  stream.on('error', () => {}).on('data', (chunk: Buffer) => chunks.push(chunk));
  stream.on('end', () => {
    const isCreate = name === 'PlanResourceChange' && Buffer.concat(chunks).includes(NO_PRIOR);
    const message = Buffer.from(replies[isCreate ? 'PlanCreate' : name] ?? '', 'base64');
    const prefix = Buffer.alloc(5);
    prefix.writeUInt32BE(message.length, 1);
    stream.respond({ 'content-type': 'application/grpc' }, { waitForTrailers: true });
    stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0' })).end(Buffer.concat([prefix, message]));
  });
  if (name === 'Shutdown') stream.on('close', () => process.exit(0));
});
const socket = `${__dirname}/${process.pid}`;
server.listen(socket, () => writeSync(1, `1|6|unix|${socket}|grpc|${der.toString('base64').replace(/=+$/, '')}\n`));
