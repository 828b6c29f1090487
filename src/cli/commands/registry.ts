import type { Command } from 'commander';
import { InputError } from '../../errors.ts';
import { readBuiltReleases } from '../../release/built.ts';
import { extendRegistry } from '../../release/registry.ts';
import { withExamples } from '../spec-options.ts';
import { print } from '../terminal.ts';

interface Options {
  out: string;
  namespace: string;
  url?: string;
  hostname?: string;
  downloadUrl?: string;
}

const PUBLIC_HOST = 'registry.terraform.io';

export function addRegistry(program: Command): void {
  const command = program
    .command('registry')
    .description('write or extend a static provider registry and network mirror');
  withExamples(command, 'registry release --namespace acme --out site --url https://terraform.example.com')
    .argument('<dir...>', 'folders that hold signed releases')
    .requiredOption('--out <dir>', "the registry's folder")
    .requiredOption('--namespace <name>', "the middle part of the provider's address, such as acme")
    .option('--url <url>', 'where the folder will be served')
    .option(
      '--hostname <host>',
      `the host in the provider's address, for the mirror (default: that of --url, else ${PUBLIC_HOST})`,
    )
    .option('--download-url <url>', 'link to the assets there, with {version}, and do not copy them')
    .action(async (folders: string[], { out, namespace, downloadUrl, ...options }: Options) => {
      for (const [flag, value] of [
        ['--url', options.url],
        ['--download-url', downloadUrl],
      ]) {
        if (value !== undefined && !(value.startsWith('https://') && URL.canParse(value)))
          throw new InputError(`${flag} must be an https URL: Terraform uses no other.`);
      }
      const url = options.url === undefined ? undefined : new URL(options.url);
      const hostname = options.hostname?.toLowerCase() ?? url?.host ?? PUBLIC_HOST;
      if (!/^[a-z0-9]+(-[a-z0-9]+)*$/.test(namespace))
        throw new InputError('--namespace must be lower-case letters, digits and single hyphens.');
      if (!/^[a-z0-9][a-z0-9.-]*(:\d+)?$/.test(hostname))
        throw new InputError('--hostname must be a host, such as terraform.example.com.');
      const releases = (await Promise.all(folders.map(readBuiltReleases))).flat();
      extendRegistry({ folder: out, namespace, url, hostname, downloadUrl }, releases);
      const served = url?.href.replace(/\/$/, '') ?? 'https://HOST';
      const isAtRoot = !url || url.pathname === '/';
      print(
        [
          ...releases.map(({ name, version }) => `${out} has ${namespace}/${name} ${version}.`),
          `As a registry: source = "${url?.host ?? 'HOST'}/${namespace}/NAME".${isAtRoot ? '' : ` For that, ${url.origin}/.well-known/terraform.json must serve a copy of this folder's.`}`,
          hostname.includes(':')
            ? 'Terraform cannot use a mirror for an address with a port. For a mirror, give a --hostname without one.'
            : `As a mirror of ${hostname}/${namespace}/NAME: network_mirror { url = "${served}/mirror/" }.`,
        ].join('\n'),
      );
    });
}
