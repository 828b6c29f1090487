import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { InputError, UserError } from '../errors.ts';
import { writeFile } from '../files.ts';
import { PROTOCOLS } from './build.ts';
import type { BuiltRelease } from './built.ts';
import { assetNames } from './identity.ts';

/** Raised only with a migration: a registry is extended by later releases. */
const REGISTRY_FORMAT_VERSION = 1;
const MARKER = 'openapi-provider-registry.json';
const DISCOVERY = '.well-known/terraform.json';
const PROVIDERS = 'v1/providers';

export interface Site {
  folder: string;
  namespace: string;
  /** Where the folder will be served. */
  url?: URL;
  /** The host in the provider's source address, for the mirror. */
  hostname: string;
  /** Where a release's files are, with `{version}`, if they are not to be copied in. */
  downloadUrl?: string;
}

interface Versions {
  versions: { version: string; protocols: string[]; platforms: { os: string; arch: string }[] }[];
}

function readJson<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as T;
  } catch {
    throw new InputError(
      `${path} is not JSON, so the registry is left as it is. Restore the file, or remove it to have it written anew.`,
    );
  }
}

function writeJson(path: string, value: unknown): void {
  writeFile(path, `${JSON.stringify(value, null, 2)}\n`);
}

function zipsOf(release: BuiltRelease): { file: string; hash: string; os: string; arch: string }[] {
  return [...release.checksums].flatMap(([file, hash]) => {
    const [, os, arch] = /_([a-z]+)_([a-z0-9]+)\.zip$/.exec(file) ?? [];
    return os && arch ? [{ file, hash, os, arch }] : [];
  });
}

/** Adds releases to a static provider registry and network mirror. Nothing is written if any of them is refused. */
export function extendRegistry(site: Site, releases: BuiltRelease[]): void {
  const { folder, url } = site;
  const format = readJson<{ formatVersion: number }>(join(folder, MARKER))?.formatVersion ?? REGISTRY_FORMAT_VERSION;
  if (format !== REGISTRY_FORMAT_VERSION)
    throw new UserError(
      `The registry in ${folder} has format ${format}, which this release does not know. Upgrade openapi-provider.`,
    );
  const discovery = readJson<Record<string, unknown>>(join(folder, DISCOVERY)) ?? {};
  for (const release of releases) refuseChange(site, release);
  for (const release of releases) {
    addToRegistry(site, release);
    addToMirror(site, release);
  }
  const base = url
    ? `${url.pathname.replace(/\/$/, '')}/${PROVIDERS}/`
    : (discovery['providers.v1'] ?? `/${PROVIDERS}/`);
  writeJson(join(folder, DISCOVERY), { ...discovery, 'providers.v1': base });
  writeJson(join(folder, MARKER), { formatVersion: REGISTRY_FORMAT_VERSION });
  // Without it, GitHub Pages leaves out folders that start with a dot.
  writeFile(join(folder, '.nojekyll'), '');
}

function providerFolder({ folder, namespace }: Site, { name }: BuiltRelease): string {
  return join(folder, PROVIDERS, namespace, name);
}

function refuseChange(site: Site, release: BuiltRelease): void {
  const home = providerFolder(site, release);
  const listed = readJson<Versions>(join(home, 'versions'))?.versions.find(
    ({ version }) => version === release.version,
  );
  const zips = zipsOf(release);
  const isSame = ({ os, arch, hash }: (typeof zips)[number]): boolean =>
    readJson<{ shasum: string }>(join(home, release.version, 'download', os, arch))?.shasum === hash;
  if (listed && (listed.platforms.length !== zips.length || !zips.every(isSame))) {
    throw new UserError(
      `The registry has ${release.name} ${release.version} already, with other files. Users' lock files hold their hashes, so release a new version.`,
    );
  }
}

/** `toRoot` leads from the document that holds the link up to the site's root. */
function linkTo(
  { namespace, downloadUrl }: Site,
  { name, version }: BuiltRelease,
  file: string,
  toRoot: number,
): string {
  if (downloadUrl) return `${downloadUrl.replaceAll('{version}', version).replace(/\/$/, '')}/${file}`;
  return `${'../'.repeat(toRoot)}files/${namespace}/${name}/${version}/${file}`;
}

function addToRegistry(site: Site, release: BuiltRelease): void {
  const { name, version, keyId, publicKey } = release;
  const home = providerFolder(site, release);
  const names = assetNames(release);
  const zips = zipsOf(release);
  for (const file of site.downloadUrl ? [] : [...release.checksums.keys(), names.checksums, names.signature]) {
    writeFile(
      join(site.folder, 'files', site.namespace, name, version, file),
      readFileSync(join(release.folder, file)),
    );
  }
  for (const { file, hash, os, arch } of zips) {
    writeJson(join(home, version, 'download', os, arch), {
      protocols: PROTOCOLS,
      os,
      arch,
      filename: file,
      download_url: linkTo(site, release, file, 7),
      shasums_url: linkTo(site, release, names.checksums, 7),
      shasums_signature_url: linkTo(site, release, names.signature, 7),
      shasum: hash,
      signing_keys: { gpg_public_keys: [{ key_id: keyId, ascii_armor: publicKey }] },
    });
  }
  // The list comes last, so that it never names a version whose files are not there yet.
  const others =
    readJson<Versions>(join(home, 'versions'))?.versions.filter((entry) => entry.version !== version) ?? [];
  const versions = [
    ...others,
    { version, protocols: PROTOCOLS, platforms: zips.map(({ os, arch }) => ({ os, arch })) },
  ];
  writeJson(join(home, 'versions'), { versions: versions.sort((a, b) => semver.compare(a.version, b.version)) });
}

function addToMirror(site: Site, release: BuiltRelease): void {
  const home = join(site.folder, 'mirror', site.hostname, site.namespace, release.name);
  const archives = zipsOf(release).map(({ file, hash, os, arch }) => [
    `${os}_${arch}`,
    { url: linkTo(site, release, file, 4), hashes: [`zh:${hash}`] },
  ]);
  writeJson(join(home, `${release.version}.json`), { archives: Object.fromEntries(archives) });
  const known = readJson<{ versions: object }>(join(home, 'index.json'))?.versions;
  writeJson(join(home, 'index.json'), { versions: { ...known, [release.version]: {} } });
}
