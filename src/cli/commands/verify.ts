import type { Command } from 'commander';
import { InputError, UserError } from '../../errors.ts';
import { checkName } from '../../release/identity.ts';
import { counted } from '../../report/escape.ts';
import { painter } from '../../report/text.ts';
import { passed, summarise } from '../../verify/summary.ts';
import { resourcesToVerify, type VerifyRequest, verify } from '../../verify/verify.ts';
import { analyseOrFail, type SpecOptions, withExamples, withSpec } from '../spec-options.ts';
import { confirm, print, tell, wantsColour } from '../terminal.ts';

interface Options extends SpecOptions {
  endpoint: string;
  name?: string;
  set?: string[];
  only?: string;
  yes?: boolean;
}

function parseSetting(text: string): [string, string] {
  const [, argument, value] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (argument === undefined || value === undefined) throw new InputError('Write --set as ARGUMENT=VALUE.');
  return [argument, value];
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('take each resource through its life on a live API, with the real Terraform');
  withExamples(
    withSpec(command),
    'verify openapi.yaml --endpoint https://staging.example.com/v1',
    'verify openapi.yaml --endpoint http://localhost:8000 --set username=admin --only site --yes',
  )
    .requiredOption('--endpoint <url>', "the API's base URL; real objects are created there")
    .option(
      '--name <name>',
      "the provider's name, which starts its environment variables (default: provider.name in the config file, else api)",
    )
    .option(
      '--set <argument=value>',
      'a provider argument; repeat it for more',
      (value: string, all: string[] = []) => [...all, value],
    )
    .option('--only <list>', 'only these resources, and the parents that they need')
    .option('-y, --yes', 'do not ask first')
    .action(async (spec: string, options: Options) => {
      const analysis = await analyseOrFail(spec, options);
      const request: VerifyRequest = {
        analysis,
        name: checkName(options.name ?? analysis.providerName ?? 'api'),
        endpoint: options.endpoint,
        settings: new Map(options.set?.map(parseSetting)),
        only: options.only?.split(',').map((name) => name.trim()),
        progress: tell,
      };
      const { length } = resourcesToVerify(request);
      const warning = `This creates, changes and deletes real objects of ${counted(length, 'resource')} at ${new URL(options.endpoint).origin}.`;
      if (!options.yes && !process.stdin.isTTY)
        throw new InputError(`${warning} There is no terminal to ask on, so confirm with --yes.`);
      if (!options.yes && !(await confirm(`${warning} Go on?`))) throw new UserError('Nothing was done.');
      const results = await verify(request);
      print(summarise(results, painter(wantsColour(process.stdout))));
      if (!passed(results)) process.exitCode = 1;
    });
}
