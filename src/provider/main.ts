import { join } from 'node:path';
import { messageOf } from '../errors.ts';
import { isInsecureByEnvironment } from './api/settings.ts';
import { Failure } from './diagnostic.ts';
import { PACK_FILE, Pack } from './pack.ts';
import { providerService } from './plugin/calls/index.ts';
import { Instance } from './plugin/instance.ts';
import { handshakeProblem, serve } from './plugin/serve.ts';

/** What `compiler.cjs` exports. It is a bundle of its own, loaded only when a spec is. */
export type CompileAtRunTime = (request: {
  spec: string;
  folder: string;
  name: string;
  version: string;
  insecure: boolean;
}) => Promise<Buffer>;

async function loadPack(folder: string, env: NodeJS.ProcessEnv): Promise<Pack> {
  const embedded = Pack.open(join(folder, PACK_FILE));
  const { name, version } = embedded.header;
  const spellings = [name, name.toUpperCase()].flatMap((spelling) => [spelling, spelling.replaceAll('-', '_')]);
  const variable = spellings.map((spelling) => `OTF_VAR_${spelling}_SWAGGER_URL`).find((candidate) => env[candidate]);
  const spec = variable && env[variable];
  if (!spec) return embedded;
  const compiler = join(folder, 'compiler.cjs');
  const { compileAtRunTime } = (await import('node:module')).createRequire(compiler)(compiler) as {
    compileAtRunTime: CompileAtRunTime;
  };
  try {
    return Pack.of(await compileAtRunTime({ spec, folder, name, version, insecure: isInsecureByEnvironment(env) }));
  } catch (error) {
    throw new Failure(`The spec that ${variable} names cannot be used`, messageOf(error));
  }
}

/** Serves the model in `folder` to the Terraform that started this process. `onWorked` runs at the exit of a start that got as far as the API. */
export async function start(folder: string, onWorked: () => void): Promise<void> {
  const problem = handshakeProblem(process.env);
  if (problem) {
    process.stderr.write(`${problem}\n`);
    process.exit(1);
  }
  const instance = loadPack(folder, process.env).then((pack) => new Instance(pack));
  instance.then(
    (loaded) => process.once('exit', () => loaded.client && onWorked()),
    // The failure is reported by the first call.
    () => {},
  );
  await serve(providerService(instance), process.env);
}
