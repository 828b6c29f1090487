// Unary gRPC directly on node:http2: @grpc/grpc-js adds 0.11 s to a plan.
import type { ServerHttp2Stream } from 'node:http2';

const UNIMPLEMENTED = '12';
const INTERNAL = '13';
const HEADERS = { ':status': 200, 'content-type': 'application/grpc' };
const PREFIX_BYTES = 5;

export type Method = (request: Uint8Array) => Promise<Uint8Array> | Uint8Array;

export function answerCall(stream: ServerHttp2Stream, method: Method | undefined): void {
  // A call that Terraform has given up on is no fault of ours.
  stream.on('error', () => {});
  const fail = (status: string): void => {
    if (!stream.destroyed) stream.respond({ ...HEADERS, 'grpc-status': status }, { endStream: true });
  };
  if (!method) {
    fail(UNIMPLEMENTED);
    return;
  }
  const chunks: Buffer[] = [];
  stream.on('data', (chunk: Buffer) => chunks.push(chunk));
  stream.once('end', async () => {
    try {
      const [only, second] = chunks;
      respond(stream, await method((only && !second ? only : Buffer.concat(chunks)).subarray(PREFIX_BYTES)));
    } catch {
      fail(INTERNAL);
    }
  });
}

function respond(stream: ServerHttp2Stream, message: Uint8Array): void {
  if (stream.destroyed) return;
  // A schema can be many megabytes, which are not worth copying to save a write.
  const isLarge = message.length > 2 ** 16;
  const frame = Buffer.allocUnsafe(PREFIX_BYTES + (isLarge ? 0 : message.length));
  frame.writeUInt32BE(message.length, frame.writeUInt8(0));
  stream.respond(HEADERS, { waitForTrailers: true });
  stream.once('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0' }));
  if (isLarge) stream.write(frame);
  else frame.set(message, PREFIX_BYTES);
  stream.end(isLarge ? message : frame);
}
