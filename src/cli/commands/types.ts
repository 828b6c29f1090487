import { existsSync, readFileSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { analyse } from '../../compiler/analyse.ts';
import { invalidHooks } from '../../compiler/rules/invalid-hooks.ts';
import { InputError } from '../../errors.ts';
import { writeFile } from '../../files.ts';
import { counted } from '../../report/escape.ts';
import { renderTypes, TYPES_MARK } from '../../report/hook-types.ts';
import { passOrFail, type SpecOptions, withExamples, withSpec } from '../spec-options.ts';
import { print } from '../terminal.ts';

export function addTypes(program: Command): void {
  const command = program.command('types').description("write the types of the provider's resources, for its hooks");
  withExamples(withSpec(command), 'types openapi.yaml')
    .option('--out <file>', 'the file to write', 'openapi-provider.d.ts')
    .action(async (spec: string, { out, config, failOn }: SpecOptions & { out: string }) => {
      if (existsSync(out) && !(statSync(out).isFile() && readFileSync(out, 'utf8').includes(TYPES_MARK)))
        throw new InputError(`${out} exists, and this command did not write it. Name another file with --out.`);
      const analysis = await analyse({ spec, config });
      // The hooks are written with these types, so they need not be right yet.
      passOrFail({ ...analysis, findings: analysis.findings.filter(({ rule }) => rule !== invalidHooks.id) }, failOn);
      writeFile(out, renderTypes(analysis.model));
      print(`${out} has the types of ${counted(analysis.model.resources.length, 'resource')}.`);
    });
}
