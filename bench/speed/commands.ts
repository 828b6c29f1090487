import { join } from 'node:path';
import { ensureDirectory, ensureGitHubSpec } from '../../scripts/on-demand.ts';
import { ensureTerraform } from '../../scripts/terraform.ts';
import { analyse } from '../../src/compiler/analyse.ts';
import { writeFile } from '../../src/files.ts';
import { packagePath } from '../../src/package-files.ts';
import { commonFiles } from '../../src/release/contents.ts';
import { PLATFORMS } from '../../src/release/platforms.ts';
import { generateSigningKey } from '../../src/release/sign.ts';
import { wideSpec } from '../wide-spec.ts';
import { newFolder, specFile, writeWorkspace } from '../workspace.ts';
import { inTurns, megabytes, type Row, ratio, seconds, timed, timedNode } from './measure.ts';
import { runtimeBinary } from './providers.ts';

const { NODE_EXTRA_CA_CERTS: _slowsEveryStart, ...env } = process.env;
const place = { cwd: newFolder(), env };
const cli = (args: string[], mayFail = false): ReturnType<typeof timedNode> =>
  timedNode([packagePath('dist/cli.js'), ...args], place, mayFail);
const memory = (run: { megabytes: number }): number => run.megabytes;

export async function measureCheck(): Promise<Row[]> {
  const github = await ensureGitHubSpec();
  const bundle = `require(${JSON.stringify(packagePath('node_modules/@apidevtools/swagger-parser'))}).bundle(process.argv[1])`;
  const [small = '', large = ''] = [500, 5000].map((types) => specFile(wideSpec(types, 'localhost')));
  const of = await inTurns(7, {
    ours: () => cli(['check', github, '--fail-on', 'never']),
    bundle: () => timedNode(['--eval', bundle, github], place),
    small: () => cli(['check', small]),
    large: () => cli(['check', large]),
  });
  return [
    ratio("`check` on GitHub's spec, against swagger-parser's `bundle`", of('ours', seconds), of('bundle', seconds), 2),
    megabytes("`check` on GitHub's spec, memory", of('ours', memory), 500),
    ratio('`check`, 5,000 types against 500, time', of('large', seconds), of('small', seconds), 11),
    ratio('`check`, 5,000 types against 500, memory', of('large', memory), of('small', memory), 11, 'MB'),
  ];
}

export async function measureGraph(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const name of ['graph', 'graph-beta']) {
    const [spec, out] = [join(ensureDirectory(), `microsoft.com/${name}.json`), newFolder()];
    const [check, dev] = [
      await cli(['check', spec], true),
      await cli(['dev', spec, '--name', 'wide', '--out', out], true),
    ];
    const isRefused = dev.code === 1 && dev.output.includes('provider-too-large');
    if (!isRefused) await timed(await ensureTerraform(), ['validate'], writeWorkspace(out, 'provider "wide" {}'));
    const outcome = isRefused ? 'it names the limit that it passes' : 'Terraform loads it';
    rows.push(
      {
        ...megabytes(`Microsoft's ${name}, \`check\``, check.megabytes, 2000),
        measured: `${check.seconds.toFixed(0)} s`,
      },
      {
        ...megabytes(`Microsoft's ${name}, \`dev\``, dev.megabytes, 2000),
        measured: `${dev.seconds.toFixed(0)} s; ${outcome}`,
      },
    );
  }
  return rows;
}

export async function measureBuild(): Promise<Row[]> {
  const spec = specFile(wideSpec(100, 'localhost'));
  const files = await commonFiles(await analyse({ spec }), { name: 'wide', version: '1.0.0' });
  const unpacked = newFolder();
  for (const platform of PLATFORMS) {
    for (const { path, data } of [...files, { path: 'runtime/node', data: await runtimeBinary(platform) }])
      writeFile(join(unpacked, platform.name, path), data);
  }
  const signing = { ...env, GPG_PRIVATE_KEY: (await generateSigningKey('Benchmark', undefined)).privateKey };
  const of = await inTurns(3, {
    ours: () =>
      timedNode(
        [packagePath('dist/cli.js'), 'build', spec, '--name', 'wide', '--version', '1.0.0', '--out', newFolder()],
        { ...place, env: signing },
      ),
    zip: async () => ({
      ...(await timed('zip', ['-qr', join(newFolder(), 'all.zip'), '.'], { cwd: unpacked, env })),
      megabytes: 0,
    }),
  });
  return [
    ratio('`build`, five platforms, against `zip`', of('ours', seconds), of('zip', seconds), 0.25),
    megabytes('`build`, memory', of('ours', memory), 300),
  ];
}
