import { redact } from './secrets.ts';

const isWanted = Object.entries(process.env).some(([name, value]) => name.startsWith('TF_LOG') && value);

/** Terraform reads a provider's log from its standard error, an object per line. */
export function log(level: 'debug' | 'warn' | 'error', message: string): void {
  if (!isWanted) return;
  const timestamp = new Date().toISOString().replace('Z', '000Z');
  process.stderr.write(
    `${JSON.stringify({ '@level': level, '@message': redact(message), '@timestamp': timestamp })}\n`,
  );
}
