import { Command } from 'commander';
import { packageVersion } from '../package-files.ts';
import { addBuild } from './commands/build.ts';
import { addCheck } from './commands/check.ts';
import { addDev } from './commands/dev.ts';
import { addDiff } from './commands/diff.ts';
import { addDocs } from './commands/docs.ts';
import { addInit } from './commands/init.ts';
import { addRegistry } from './commands/registry.ts';
import { addRelease } from './commands/release.ts';
import { addTypes } from './commands/types.ts';
import { addVerify } from './commands/verify.ts';
import { withExamples } from './spec-options.ts';

const COMMANDS = [addInit, addCheck, addDev, addVerify, addDiff, addDocs, addTypes, addBuild, addRelease, addRegistry];

export function createProgram(): Command {
  const program = new Command('openapi-provider')
    .description('Turns an OpenAPI spec into a Terraform provider.')
    .version(packageVersion(), '-v, --version')
    // So that `build --version` is the command's own.
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return withExamples(
    program,
    'check openapi.yaml',
    'init openapi.yaml --name acme --generate-key',
    'dev openapi.yaml --name acme --out .provider',
  );
}
