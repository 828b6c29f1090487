import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, UserError } from '../errors.ts';
import { hashFile, parseChecksums } from './checksum.ts';
import { assetNames, type Identity } from './identity.ts';
import { verifySignature } from './sign.ts';

/** A signed release on disk, whose files have been checked against its checksums. */
export interface BuiltRelease extends Identity {
  folder: string;
  /** The names of all its assets. */
  files: string[];
  /** By file name. */
  checksums: Map<string, string>;
  publicKey: string;
  keyId: string;
}

/** Every release in a folder that `build` wrote, or that a release's assets were downloaded into. */
export async function readBuiltReleases(folder: string): Promise<BuiltRelease[]> {
  let files: string[];
  try {
    files = readdirSync(folder).sort();
  } catch {
    throw new InputError(`${folder} is not a folder. Give the one that "build" wrote.`);
  }
  const identities = files.flatMap((file) => {
    const [, name, version] = /^terraform-provider-([a-z0-9-]+)_(\d[\w.-]*)_SHA256SUMS$/.exec(file) ?? [];
    return name && version ? [{ name, version }] : [];
  });
  if (identities.length === 0)
    throw new InputError(
      `${folder} holds no release: it has no terraform-provider-NAME_VERSION_SHA256SUMS. Give the folder that "build" wrote.`,
    );
  return Promise.all(identities.map((identity) => readBuiltRelease(folder, identity)));
}

export async function readBuiltRelease(folder: string, identity: Identity): Promise<BuiltRelease> {
  const names = assetNames(identity);
  const has = (file: string): boolean => existsSync(join(folder, file));
  const read = (file: string): Buffer => readFileSync(join(folder, file));
  if (!has(names.signature) || !has(names.publicKey)) {
    throw new UserError(
      `${identity.name} ${identity.version} in ${folder} is not signed, and Terraform installs only signed releases. Build it with GPG_PRIVATE_KEY set.`,
    );
  }
  const publicKey = read(names.publicKey).toString();
  const keyId = await verifySignature(read(names.checksums), read(names.signature), publicKey, names.checksums);
  const checksums = parseChecksums(read(names.checksums).toString());
  for (const [file, hash] of checksums) {
    if (!has(file) || (await hashFile(join(folder, file))) !== hash) {
      throw new UserError(
        `${join(folder, file)} is missing, or is not the file that was signed. Build or download the release again.`,
      );
    }
  }
  const files = [...checksums.keys(), names.checksums, names.signature, names.publicKey, names.model].filter(has);
  return { name: identity.name, version: identity.version, folder, files, checksums, publicKey, keyId };
}
