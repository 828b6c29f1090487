import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { API_KEY, createBookshop } from '../../examples/bookshop/api.ts';
import { analyse } from '../../src/compiler/analyse.ts';
import { writeFile } from '../../src/files.ts';
import { devOverrides, writeDevProvider } from '../../src/release/dev.ts';
import { diffModels } from '../../src/report/diff.ts';
import { requiredProviders } from '../../src/report/examples/hcl.ts';
import { markdownReport } from '../../src/report/markdown.ts';
import { scratch } from '../support/scratch.ts';
import { Terraform } from '../support/terraform.ts';

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const SPEC = 'examples/bookshop/openapi.yaml';
const bookshop = (spec = SPEC) => analyse({ spec, config: 'examples/bookshop/openapi-provider.yaml' });
const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

test("the README's comment is how a real one starts", async () => {
  const spec = join(scratch(), 'openapi.yaml');
  writeFile(spec, read(SPEC).replace(/^( +)tags:.*\n(\1 .*\n)*/m, ''));
  const [before, analysis] = [await bookshop(), await bookshop(spec)];
  const changes = { diff: diffModels(before.model, analysis.model), nextVersion: '2.0.0' };
  const sample = [...read('README.md').matchAll(/^> ?(.*)$/gm)].map(([, line]) => line).join('\n');
  expect(markdownReport({ analysis, name: 'bookshop', changes }).split('\n\n<details>')[0]).toBe(sample);
});

test("the operator's example applies and converges", async () => {
  const server = createBookshop(() => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const folder = scratch();
  await writeDevProvider(await bookshop(), 'bookshop', join(folder, 'provider'));
  writeFile(join(folder, 'rc'), devOverrides('local/bookshop', join(folder, 'provider')));
  const tf = new Terraform(requiredProviders('bookshop', 'local/bookshop'), {
    TF_CLI_CONFIG_FILE: join(folder, 'rc'),
    BOOKSHOP_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
    BOOKSHOP_API_KEY: API_KEY,
  });
  const { actions } = await tf.apply(read('docs/using-a-provider.md').match(/```hcl\n(.*?)```/s)[1]);
  expect(actions).toMatchObject({ 'bookshop_shelf.poetry': 'create', 'bookshop_shelf_book.odes': 'create' });
  expect(await tf.plan()).toEqual({});
});

test("the operator's table has the arguments that every provider has", async () => {
  const rows = read('docs/using-a-provider.md').match(/## The provider block.*?\n## /s)[0];
  const listed = [...rows.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) => cell.match(/\w+/g));
  const names = (await bookshop()).model.provider.arguments.map(({ name }) => name);
  expect(new Set([...listed, 'api_key'])).toEqual(new Set([...names, 'endpoints']));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchors = (path) =>
    [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
