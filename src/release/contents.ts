import type { Analysis } from '../compiler/analysis.ts';
import { UserError } from '../errors.ts';
import { HOOK_FILES } from '../model/index.ts';
import { readPackageFile } from '../package-files.ts';
import { PACK_FILE } from '../provider/pack.ts';
import { writePack } from '../provider/pack-writer.ts';
import { type Identity, REPOSITORY_PREFIX } from './identity.ts';

export interface PackagedFile {
  path: string;
  data: Buffer;
  executable?: boolean;
}

function hookFiles({ model, hooks }: Analysis): Record<string, Buffer> {
  if (!model.hooks) return {};
  // Whatever the findings are allowed to be, a provider without its hooks would be another provider.
  if (!hooks) throw new UserError('The hooks cannot be bundled, so there is no provider. "check" says why.');
  return {
    [HOOK_FILES.code]: Buffer.from(hooks.code),
    [HOOK_FILES.map]: Buffer.from(hooks.map),
    [HOOK_FILES.licenses]: Buffer.from(hooks.licenses),
  };
}

/** What a provider's folder holds on every platform. */
export async function commonFiles(analysis: Analysis, { name, version }: Identity): Promise<PackagedFile[]> {
  const { spec, settings } = await analysis.sources();
  const files: Record<string, Buffer> = {
    'start.cjs': readPackageFile('dist/provider/start.cjs'),
    'provider.cjs': readPackageFile('dist/provider/provider.cjs'),
    'compiler.cjs': readPackageFile('dist/provider/compiler.cjs'),
    'licenses.txt': readPackageFile('dist/licenses.txt'),
    [PACK_FILE]: writePack(analysis.model, name, version),
    'model.json': Buffer.from(JSON.stringify(analysis.model)),
    'openapi.json': Buffer.from(spec),
    'settings.json': Buffer.from(settings),
    ...hookFiles(analysis),
  };
  return Object.entries(files).map(([file, data]) => ({ path: `runtime/${file}`, data }));
}

/** The file that Terraform runs. */
export function launcher(fileName: string, forWindows: boolean): PackagedFile {
  const template = forWindows ? 'templates/windows/launcher.exe' : 'templates/launcher.sh';
  return {
    path: `${REPOSITORY_PREFIX}${fileName}${forWindows ? '.exe' : ''}`,
    data: readPackageFile(template),
    executable: true,
  };
}

export function nodePath(forWindows: boolean): string {
  return forWindows ? 'runtime/node.exe' : 'runtime/node';
}
