import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyseWith } from './compiler/analyse-with.ts';
import { deserialiseSettings } from './compiler/config/load.ts';
import type { CompileAtRunTime } from './provider/main.ts';
import { writePack } from './provider/pack-writer.ts';
import { Reader } from './spec/reader.ts';

/** Compiles another spec with the config that the provider was built with. */
export const compileAtRunTime: CompileAtRunTime = async ({ spec, folder, name, version, insecure }) => {
  const settings = deserialiseSettings(readFileSync(join(folder, 'settings.json'), 'utf8'));
  const { model, findings } = await analyseWith(spec, settings, new Reader({ insecure }));
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    throw new Error(errors.map(({ file, line, message, fix }) => `${file}:${line}: ${message} ${fix}`).join('\n'));
  return writePack(model, name, version);
};
