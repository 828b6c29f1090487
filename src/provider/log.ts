import { redact } from './secrets.ts';

const isWanted = Object.entries(process.env).some(([name, value]) => name.startsWith('TF_LOG') && value);

let writeLine = (line: string): unknown => process.stderr.write(line);

/** Terraform reads a provider's log from its standard error, an object per line. */
export function log(level: 'debug' | 'info' | 'warn' | 'error', message: string): void {
  if (!isWanted) return;
  const timestamp = new Date().toISOString().replace('Z', '000Z');
  writeLine(`${JSON.stringify({ '@level': level, '@message': redact(message), '@timestamp': timestamp })}\n`);
}

/** From now on, what other code prints goes into the log, and so shows no secret. */
export function divertOutput(): void {
  writeLine = process.stderr.write.bind(process.stderr);
  for (const [stream, level] of [
    [process.stdout, 'info'],
    [process.stderr, 'warn'],
  ] as const)
    stream.write = (chunk: Uint8Array | string, ...rest: unknown[]): boolean => {
      log(level, Buffer.from(chunk).toString().replace(/\n$/, ''));
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
}
