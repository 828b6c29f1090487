import semver from 'semver';
import { InputError } from '../errors.ts';

/** Which provider, at which version. */
export interface Identity {
  name: string;
  /** Without a `v`. */
  version: string;
}

export const REPOSITORY_PREFIX = 'terraform-provider-';

export function checkName(name: string | undefined): string {
  if (!name)
    throw new InputError(
      'The provider has no name. Give one, such as "acme", or set provider.name in the config file.',
    );
  const bare = name.replace(REPOSITORY_PREFIX, '');
  if (/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(bare) && !bare.startsWith('terraform-')) return bare;
  throw new InputError(
    `${JSON.stringify(name)} cannot be a provider's name. Use lower-case letters, digits and single hyphens, starting with a letter.`,
  );
}

export function checkVersion(text: string): string {
  const version = text.trim().replace(/^v/, '');
  if (semver.valid(version) === version) return version;
  throw new InputError(
    `${JSON.stringify(text)} is not a version. Write it as 1.2.3 or v1.2.3, or as 1.2.3-alpha.1 for a pre-release.`,
  );
}

/** The names of a release's files. */
export function assetNames({
  name,
  version,
}: Identity): Record<'prefix' | 'manifest' | 'checksums' | 'signature' | 'model' | 'publicKey', string> {
  const prefix = `${REPOSITORY_PREFIX}${name}_${version}_`;
  return {
    prefix,
    manifest: `${prefix}manifest.json`,
    checksums: `${prefix}SHA256SUMS`,
    signature: `${prefix}SHA256SUMS.sig`,
    model: `${prefix}model.json`,
    publicKey: `${prefix}signing-key.asc`,
  };
}
