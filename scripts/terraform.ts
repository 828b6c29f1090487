import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { unzipSync } from 'fflate';
import { packagePath } from '../src/package-files.ts';

const VERSION = '1.11.4';
const RELEASES = `https://releases.hashicorp.com/terraform/${VERSION}`;
const SHA256: Record<string, string> = {
  darwin_amd64: 'a56d5002b9f7647291faccc3dd1a70350e60fb61e4c45037629508b8fdc2575b',
  darwin_arm64: '867e0808fa971217043e25b7a792b10720c79b1546f8a68479b74f138be73e18',
  linux_amd64: '1ce994251c00281d6845f0f268637ba50c0005657eb3cf096b92f753b42ef4dc',
  linux_arm64: 'a43d1d0da9b9bab214a8305a39db0e40869572594ccf50c416a7756499143633',
  windows_amd64: '4e1dc85419dda723f2bb3afdf63a0d282a2de858588d56dd57d2e4e4c4c83f2b',
};
const EXECUTABLE = process.platform === 'win32' ? 'terraform.exe' : 'terraform';

/** Terraform's name for this machine, such as `linux_amd64`. */
export const PLATFORM = `${process.platform === 'win32' ? 'windows' : process.platform}_${process.arch === 'x64' ? 'amd64' : process.arch}`;

/** The path of the Terraform on PATH, else of a pinned one, which is fetched on first use. */
export async function ensureTerraform(): Promise<string> {
  const cache = packagePath(`.cache/terraform-${VERSION}`);
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), cache];
  const found = folders.map((folder) => join(folder, EXECUTABLE)).find((file) => existsSync(file));
  if (found) return found;
  const sha256 = SHA256[PLATFORM];
  if (!sha256) throw new Error(`No Terraform is pinned for ${PLATFORM}. Install Terraform 1.11 or later on PATH.`);
  console.error(`Terraform is not on PATH: fetching ${VERSION}.`);
  return downloadTerraform(`${RELEASES}/terraform_${VERSION}_${PLATFORM}.zip`, sha256, cache);
}

export async function downloadTerraform(url: string, sha256: string, folder: string): Promise<string> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`Could not fetch ${url}. Install Terraform 1.11 or later on PATH.`);
  const archive = new Uint8Array(await response.arrayBuffer());
  const actual = createHash('sha256').update(archive).digest('hex');
  const binary = actual === sha256 ? unzipSync(archive)[EXECUTABLE] : undefined;
  if (!binary) throw new Error(`${url} has the checksum ${actual}, not the pinned ${sha256}. Nothing was installed.`);
  const file = join(folder, EXECUTABLE);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${file}.part`, binary, { mode: 0o755 });
  renameSync(`${file}.part`, file);
  return file;
}
