// From the example spec to a signed release, and Terraform managing the example API with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { API_KEY, createBookshop } from '../examples/bookshop/api.ts';
import { writeFile } from '../src/files.ts';
import { packagePath } from '../src/package-files.ts';
import { generateSigningKey } from '../src/release/sign.ts';
import { quote, requiredProviders } from '../src/report/examples/hcl.ts';
import { ensureTerraform, PLATFORM } from './terraform.ts';

const SOURCE = 'registry.example.com/acme/bookshop';
const programs = {
  terraform: [await ensureTerraform()],
  'openapi-provider': [process.execPath, packagePath('dist/cli.js')],
};
const folder = mkdtempSync(join(tmpdir(), 'openapi-provider-demo-'));
const api = createBookshop((line) => console.log(`    the API got: ${line}`)).listen(0, '127.0.0.1');
await once(api, 'listening');

const env = {
  ...process.env,
  GPG_PRIVATE_KEY: (await generateSigningKey('Throwaway', undefined, 2048)).privateKey,
  BOOKSHOP_ENDPOINT: `http://127.0.0.1:${(api.address() as AddressInfo).port}/v1`,
  BOOKSHOP_API_KEY: API_KEY,
  TF_CLI_CONFIG_FILE: join(folder, 'terraform.rc'),
  TF_IN_AUTOMATION: '1',
  CHECKPOINT_DISABLE: '1',
  no_proxy: '127.0.0.1',
};

async function step(title: string, program: keyof typeof programs, command: string): Promise<void> {
  console.log(`\n=== ${title}\n$ ${program} ${command}\n`);
  const [file = '', ...args] = [...programs[program], ...command.split(' ')];
  const plain = program === 'terraform' && !process.stdout.isTTY ? ['-no-color'] : [];
  const [code] = await once(spawn(file, [...args, ...plain], { cwd: folder, env, stdio: 'inherit' }), 'close');
  if (code !== 0) throw new Error(`"${program} ${command}" ended with ${code}.`);
}

try {
  cpSync(packagePath('examples/bookshop'), folder, { recursive: true });
  writeFile(join(folder, 'versions.tf'), requiredProviders('bookshop', SOURCE));
  // A folder of release zips needs no HTTPS server, which a registry would.
  writeFile(
    env.TF_CLI_CONFIG_FILE,
    `provider_installation {\n  filesystem_mirror { path = ${quote(join(folder, 'mirror'))} }\n}\n`,
  );

  await step('Check the spec', 'openapi-provider', 'check openapi.yaml');
  await step(
    'Build a release, signed with a throwaway key',
    'openapi-provider',
    `build openapi.yaml --version 1.0.0 --platforms ${PLATFORM} --out mirror/${SOURCE}`,
  );
  await step('Install it', 'terraform', 'init');
  await step('Create a shelf and a book', 'terraform', 'apply -auto-approve');
  await step('Plan again: no change, although the API sorted the tags', 'terraform', 'plan -detailed-exitcode');
  await step('Change the price', 'terraform', 'apply -auto-approve -var price=9.9');
  await step('Destroy both', 'terraform', 'destroy -auto-approve');
  console.log('\nThe demo is done. Its spec and configuration are in examples/bookshop.');
} finally {
  api.close();
  rmSync(folder, { recursive: true, force: true });
}
