import { spawn } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { packagePath } from '../../src/package-files.ts';

/** This process's environment without what would steer Terraform, the provider or the Action. */
export function cleanEnv(extra = {}) {
  const steering =
    /^(TF_|OTF_|INPUT_|GITHUB_|GH_|ACTIONS_|GPG_PRIVATE_KEY$|PASSPHRASE$|NO_COLOR$|NODE_OPTIONS$|PATH$)/i;
  const kept = Object.entries(process.env).filter(([name]) => !steering.test(name));
  const PATH = `${dirname(process.env.TEST_TERRAFORM)}${delimiter}${process.env.PATH}`;
  return { ...Object.fromEntries(kept), PATH, no_proxy: '127.0.0.1,localhost', CHECKPOINT_DISABLE: '1', ...extra };
}

/** Runs a program without blocking, so that servers in this process can answer it. The promise has the `child`. */
export function run(command, args, { env = {}, ...options } = {}) {
  const child = spawn(command, args, { env: cleanEnv(env), stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const ended = new Promise((resolve, reject) => child.once('close', resolve).once('error', reject));
  const read = (stream) => {
    const chunks = [];
    stream.on('data', (chunk) => chunks.push(chunk));
    return ended.then(() => Buffer.concat(chunks).toString());
  };
  const result = Promise.all([ended, read(child.stdout), read(child.stderr)]).then(([code, stdout, stderr]) => ({
    code,
    stdout,
    stderr,
    output: stdout + stderr,
  }));
  return Object.assign(result, { child });
}

export async function succeed(pending) {
  const result = await pending;
  if (result.code !== 0) throw new Error(`Exit ${result.code}:\n${result.errors?.join('\n') || result.output}`);
  return result;
}

/** The committed command line. */
export const cli = (args, options = {}) => run(process.execPath, [packagePath('dist/cli.js'), ...args], options);
