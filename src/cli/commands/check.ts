import { type Command, Option } from 'commander';
import { analyse } from '../../compiler/analyse.ts';
import { fails } from '../../compiler/analysis.ts';
import { FORMATS } from '../../report/formats.ts';
import { type SpecOptions, withExamples, withSpec } from '../spec-options.ts';
import { print, wantsColour } from '../terminal.ts';

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .alias('examine')
    .description('list the resources, data sources, near misses and findings of a spec');
  withExamples(withSpec(command), 'check openapi.yaml', 'check https://api.example.com/openapi.json --format json')
    .addOption(new Option('--format <format>', 'how to print the report').choices(Object.keys(FORMATS)).default('text'))
    .action(async (spec: string, { config, failOn, format }: SpecOptions & { format: keyof typeof FORMATS }) => {
      const analysis = await analyse({ spec, config });
      print(FORMATS[format](analysis, { colour: wantsColour(process.stdout) }));
      if (fails(analysis.findings, failOn)) process.exitCode = 1;
    });
}
