// Run after a build: fails when what it wrote is not what is committed.
import { execFileSync } from 'node:child_process';

const stale = execFileSync('git', ['status', '--porcelain', '--', 'dist', 'config.schema.json'], { encoding: 'utf8' });
if (stale !== '') {
  console.error(`${stale}\nThe committed build output is stale. Run "npm run build:dist" and commit the result.`);
  process.exitCode = 1;
}
