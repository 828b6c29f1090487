import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PLATFORM } from '../../scripts/terraform.ts';
import { createProgram } from '../../src/cli/program.ts';
import * as library from '../../src/index.ts';
import { packagePath } from '../../src/package-files.ts';
import { LIMITS } from '../../src/spec/limits.ts';
import { cli, run, succeed } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';

const read = (path) => readFileSync(packagePath(path), 'utf8');
const page = read('docs/commands.md');
const section = (heading) => page.split(`\n## ${heading}\n`)[1]?.split('\n## ')[0] ?? '';
const examplesIn = (text) => [...text.matchAll(/^openapi-provider (.*)$/gm)].map(([, line]) => line.split(' '));
const commands = new Map(createProgram().commands.map((command) => [command.name(), command]));
const flagsOf = (command) => command.options.flatMap(({ short, long }) => (short ? [short, long] : [long]));

function bookshop() {
  const spec = read('examples/bookshop/openapi.yaml');
  return scratch({
    'openapi.yaml': spec,
    'old.yaml': spec,
    'openapi-provider.yaml': read('examples/bookshop/openapi-provider.yaml'),
  });
}

describe('docs/commands.md', () => {
  test.each([...commands])('gives %s an example and exactly its flags', (name, command) => {
    const text = section(name);
    const listed = [...text.matchAll(/^\| (`-[^|]*)\|/gm)].flatMap(([, cell]) => cell.match(/(?<=`)-[\w-]+/g));
    expect(listed.sort()).toEqual(flagsOf(command).sort());
    expect(examplesIn(text).map(([first]) => first)).toContain(name);
    const choices = command.options.flatMap(({ long, argChoices = [] }) => (long === '--fail-on' ? [] : argChoices));
    for (const word of [...command.aliases(), ...choices]) expect(text).toContain(`\`${word}\``);
  });

  test('states the limits', () => {
    const rows = {
      bytes: 'Size',
      files: 'Files',
      nodes: 'Objects',
      nesting: 'Levels',
      mergedKeys: 'Keys',
      referenceChain: 'Chain',
    };
    for (const [key, value] of Object.entries(LIMITS)) {
      const written = key === 'bytes' ? `${value / 2 ** 20} MiB` : value.toLocaleString('en-US');
      expect(section('Limits')).toMatch(new RegExp(`^\\| ${rows[key]}\\b.*\\| ${written} \\|$`, 'm'));
    }
  });

  test('lists exactly the exports of the library', () => {
    const listed = [...section('The library').matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
    expect(listed.sort()).toEqual(Object.keys(library).sort());
  });
});

describe('the examples', () => {
  test('use only real commands and flags, also in docs/publishing.md', () => {
    for (const [name, ...words] of examplesIn(page + read('docs/publishing.md'))) {
      expect([...commands.keys()]).toContain(name);
      const known = flagsOf(commands.get(name));
      expect(words.filter((word) => word.startsWith('-') && !known.includes(word))).toEqual([]);
    }
  });

  test('that need no server run on the bookshop, in order', async () => {
    const cwd = bookshop();
    const env = { GPG_PRIVATE_KEY: process.env.TEST_KEY, PASSPHRASE: process.env.TEST_PASSPHRASE };
    for (const words of examplesIn(page).filter(([name]) => !['verify', 'release'].includes(name))) {
      // Only this machine's runtime is sure to be cached.
      const args = words.map((word) => (word === 'linux_amd64' ? PLATFORM : word));
      await succeed(cli(args, { cwd, env }));
    }
    const written = [
      'terraform-provider-bookshop/.github/workflows/provider.yml',
      '.provider/dev.tfrc',
      'docs/index.md',
      'release/terraform-provider-bookshop_1.0.0_SHA256SUMS.sig',
      'site/v1/providers/acme/bookshop/versions',
      'site/mirror/terraform.example.com/acme/bookshop/index.json',
    ];
    expect(written.filter((path) => !existsSync(join(cwd, path)))).toEqual([]);
  });

  test('of the library runs', async () => {
    const cwd = bookshop();
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(packagePath('.'), join(cwd, 'node_modules/openapi-provider-action'), 'junction');
    writeFileSync(join(cwd, 'example.mjs'), /```js\n([\s\S]*?)```/.exec(page)[1]);
    const { stdout } = await succeed(run(process.execPath, ['example.mjs'], { cwd }));
    expect(stdout).toContain('0 none');
    expect(stdout).toContain('index.md');
  });
});
