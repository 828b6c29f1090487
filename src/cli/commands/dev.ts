import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { writeFile } from '../../files.ts';
import { devOverrides, writeDevProvider } from '../../release/dev.ts';
import { checkName } from '../../release/identity.ts';
import { credentialVariables, providerExample } from '../../report/examples/configuration.ts';
import {
  analyseOrFail,
  NAME_HELP,
  type SpecOptions,
  sourceOf,
  withExamples,
  withSource,
  withSpec,
} from '../spec-options.ts';
import { print } from '../terminal.ts';

export function addDev(program: Command): void {
  const command = program.command('dev').description('write a provider to try locally, on the Node in use');
  withExamples(withSource(withSpec(command)), 'dev openapi.yaml --name acme --out .provider')
    .option('--name <name>', NAME_HELP)
    .requiredOption('--out <dir>', 'the folder to write it into')
    .action(async (spec: string, options: SpecOptions & { name?: string; out: string; source?: string }) => {
      const given = options.name && checkName(options.name);
      const analysis = await analyseOrFail(spec, options);
      const name = given || checkName(analysis.providerName);
      const source = sourceOf(options.source, name);
      const folder = resolve(options.out);
      const cliConfig = join(folder, 'dev.tfrc');
      await writeDevProvider(analysis, name, folder);
      writeFile(cliConfig, devOverrides(source, folder));
      const variables = credentialVariables(analysis.model, name);
      print(
        [
          `Wrote the provider to ${folder}. Point Terraform at it, with the dev_overrides in this file:`,
          `  export TF_CLI_CONFIG_FILE='${cliConfig.replaceAll("'", "'\\''")}'`,
          'Start your configuration with:',
          providerExample(analysis.model, name, source).replace(/^(?=.)/gm, '  '),
          `${variables.length > 0 ? `Set ${variables.join(' and ')}, and r` : 'R'}un "terraform plan". It needs no "terraform init".`,
        ].join('\n\n'),
      );
    });
}
