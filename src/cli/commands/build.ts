import type { Command } from 'commander';
import { buildRelease } from '../../release/build.ts';
import { checkName, checkVersion } from '../../release/identity.ts';
import { PLATFORMS, parsePlatforms } from '../../release/platforms.ts';
import { loadSigningKey } from '../../release/sign.ts';
import { analyseOrFail, NAME_HELP, type SpecOptions, withExamples, withSpec } from '../spec-options.ts';
import { print, tell } from '../terminal.ts';

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .description("write a release's assets, signed with GPG_PRIVATE_KEY and PASSPHRASE from the environment");
  withExamples(
    withSpec(command),
    'build openapi.yaml --name acme --version 1.0.0 --out release',
    'build openapi.yaml --name acme --version 1.0.0 --out release --platforms linux_amd64',
  )
    .option('--name <name>', NAME_HELP)
    .requiredOption('--version <version>', 'the version to build, such as 1.2.3')
    .requiredOption('--out <dir>', 'the folder to write the assets into')
    .option('--platforms <list>', `some of ${PLATFORMS.map(({ name }) => name).join(', ')} (default: all)`)
    .action(
      async (
        spec: string,
        options: SpecOptions & { name?: string; version: string; out: string; platforms?: string },
      ) => {
        const given = options.name && checkName(options.name);
        const version = checkVersion(options.version);
        const platforms = parsePlatforms(options.platforms);
        const { GPG_PRIVATE_KEY, PASSPHRASE } = process.env;
        const key = GPG_PRIVATE_KEY?.trim() ? await loadSigningKey(GPG_PRIVATE_KEY, PASSPHRASE) : undefined;
        const analysis = await analyseOrFail(spec, options);
        const name = given || checkName(analysis.providerName);
        if (key?.refusal) tell(key.refusal);
        const files = await buildRelease({
          analysis,
          name,
          version,
          platforms,
          key,
          folder: options.out,
          progress: tell,
        });
        print(
          [
            ...files,
            key
              ? `Signed with the key ${key.fingerprint}.`
              : 'This build is unsigned, so no registry will take it. Set GPG_PRIVATE_KEY to sign it.',
          ].join('\n'),
        );
      },
    );
}
