import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** This project's licence, then that of each package that these source files belong to. */
export function licensesOf(inputs: Iterable<string>): string {
  const folders = new Set([...inputs].flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    const file = readdirSync(folder)
      .sort()
      .find((candidate) => /^licen[cs]e/i.test(candidate));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim() : ''}`;
  });
  return `${[`openapi-provider-action\n\n${readFileSync('LICENSE', 'utf8').trim()}`, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
