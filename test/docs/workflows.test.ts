import { existsSync, readdirSync, readFileSync } from 'node:fs';
import yaml from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/package-files.ts';
import { actionErrors, workflowErrors } from '../support/workflows.ts';

const read = (path) => readFileSync(packagePath(path), 'utf8');
const filesIn = (folder) => readdirSync(packagePath(folder)).map((file) => `${folder}/${file}`);

const action = yaml.load(read('action.yml'));
const pages = ['README.md', ...filesIn('docs')].filter((path) => path.endsWith('.md') && existsSync(packagePath(path)));
const documented = pages.flatMap((page) =>
  [...read(page).matchAll(/^( *)```ya?ml\n([\s\S]*?)^\1```/gm)]
    .map(([, indent, text]) => text.replace(new RegExp(`^${indent}`, 'gm'), ''))
    .filter((text) => /^\s*jobs:/m.test(text))
    .map((text, index) => [`${page}, workflow ${index + 1}`, text]),
);

/** The first two cells of each row of the table under a heading, without their backticks. */
function rowsUnder(heading) {
  const section = read('docs/publishing.md').split(`\n## ${heading}\n`)[1].split('\n## ')[0];
  return [...section.matchAll(/^\| `([^`]+)` \|([^|]*)\|/gm)].map(([, name, cell]) => [
    name,
    cell.trim().replaceAll('`', ''),
  ]);
}

describe('the validator', () => {
  // Its schema knows no runtime after node20. GitHub does.
  const onNode20 = read('action.yml').replace('using: node24', 'using: node20');

  test('takes action.yml', () => {
    expect(actionErrors(onNode20)).toEqual([]);
  });

  test.each(filesIn('.github/workflows'))('takes %s', (path) => {
    expect(workflowErrors(read(path))).toEqual([]);
  });

  test('rejects a broken workflow and a broken action', () => {
    const workflow = 'on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: echo\n';
    expect(workflowErrors(workflow)).toEqual([]);
    expect(workflowErrors(workflow.replace('runs-on', 'run-on'))).not.toEqual([]);
    expect(actionErrors(onNode20.replace('\nruns:', '\nrun:'))).not.toEqual([]);
  });
});

describe('the workflows in the docs', () => {
  test('are found', () => {
    expect(documented.length).toBeGreaterThanOrEqual(2);
  });

  test.each(documented)('%s is valid, and gives the Action only inputs that it has', (_, text) => {
    expect(workflowErrors(text)).toEqual([]);
    const given = Object.values(yaml.load(text).jobs)
      .flatMap(({ steps = [] }) => steps)
      .filter(({ uses = '' }) => uses.includes('/openapi-provider-action@'))
      .flatMap((step) => Object.keys(step.with ?? {}));
    expect(given.filter((input) => !(input in action.inputs))).toEqual([]);
  });
});

describe('docs/publishing.md', () => {
  test('lists exactly the inputs, with their defaults', () => {
    expect(rowsUnder('Inputs')).toEqual(
      Object.entries(action.inputs).map(([name, input]) => [name, input.default ?? '']),
    );
  });

  test('lists exactly the outputs', () => {
    expect(rowsUnder('Outputs').map(([name]) => name)).toEqual(Object.keys(action.outputs));
  });
});
