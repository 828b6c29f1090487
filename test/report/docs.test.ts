import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderDocs } from '../../src/report/docs.ts';
import { writeDocs } from '../../src/report/docs-folder.ts';
import { succeed } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';
import { compileClean, crud, integer, list, map, object, openapi, string, thing, x } from '../support/specs.ts';
import { terraform } from '../support/terraform.ts';

const properties = {
  slug: { ...string, pattern: '^[A-Z]{3}-\\d{2}$' },
  quoted: {
    ...string,
    example: '"${var.x}" %{ if } \\ ```',
    description: '<script>@team</script> [a](http://example.com)',
  },
  size: { ...integer, minimum: 10, multipleOf: 4 },
  ports: list({ ...integer, maximum: 0 }, { minItems: 2, uniqueItems: true }),
  labels: map(string),
  rules: list(object({ data: { type: 'object' } }, ['data'])),
  legacy: { ...object({ a: string }, ['a']), ...x({ 'complex-object-legacy-config': true }) },
  password: { ...string, format: 'password' },
  contact: { oneOf: [object({ email: { ...string, format: 'email' } }, ['email']), object({ phone: string })] },
};
const spec = openapi({
  ...crud('/things', thing(properties, Object.keys(properties))),
  ...crud('/things/{id}/parts', thing(), { id: 'part' }),
});
const pages = renderDocs((await compileClean(spec)).model, 'demo', 'acme/demo');
const exampleIn = (path) => /```terraform\n(.*?)\n```/s.exec(pages.get(path))[1];

test('the examples are valid and formatted, and a child comes with its parent', async () => {
  const examples = [
    'resources/things_parts.md',
    ...[...pages.keys()].filter((path) => path.startsWith('data-sources/')),
  ]
    .map(exampleIn)
    .join('\n\n');
  expect(examples).toContain('things_id = demo_things.example.id');
  const tf = (await terraform(spec)).write(examples);
  expect(await tf.json('validate')).toMatchObject({ valid: true });
  await succeed(
    tf.run(['fmt', '-check', '-diff', scratch({ 'main.tf': `${exampleIn('index.md')}\n\n${examples}\n` })]),
  );
});

test("a page has the import syntax, and the spec's text as text", () => {
  expect(pages.get('resources/things_parts.md')).toContain('terraform import demo_things_parts.example THINGS_ID/ID');
  expect(pages.get('resources/things.md')).toContain('script');
  expect(pages.get('resources/things.md')).not.toMatch(/<script|@team|http:\/\//);
});

test('a page stays under the 500 KB that the registry takes', async () => {
  const wide = Object.fromEntries(
    Array.from({ length: 400 }, (_, index) => [
      `p${index}`,
      object({ a: { ...string, description: 'word '.repeat(700) } }),
    ]),
  );
  const page = renderDocs((await compileClean(openapi(crud('/things', thing(wide))))).model, 'demo', 'acme/demo').get(
    'resources/things.md',
  );
  expect(Buffer.byteLength(page)).toBeLessThan(500_000);
  expect(page).toMatch(/too long for this page.*## Import/s);
});

test("writing removes obsolete pages and keeps the user's own", () => {
  const folder = scratch();
  writeDocs(folder, pages);
  writeFileSync(join(folder, 'index.md'), 'Mine.');
  expect(writeDocs(folder, new Map([...pages].filter(([path]) => !path.includes('parts'))))).toEqual(['index.md']);
  expect([
    readFileSync(join(folder, 'index.md'), 'utf8'),
    existsSync(join(folder, 'resources/things_parts.md')),
  ]).toEqual(['Mine.', false]);
});
