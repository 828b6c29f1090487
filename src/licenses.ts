import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export const BETWEEN_NOTICES = `\n\n${'-'.repeat(80)}\n\n`;

/** The name and the licence of each package that these bundled files belong to. `read` gives no text for a missing file. */
export async function noticesOf(files: Iterable<string>, read: (file: string) => Promise<string>): Promise<string[]> {
  const folders = new Set(
    [...files].flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+(?=\/)/.exec(file.replaceAll('\\', '/'))?.[0] ?? []),
  );
  const notices = [...folders].sort().map(async (folder) => {
    const manifest = (await read(join(folder, 'package.json'))).trim() || '{}';
    const { name, version, license } = JSON.parse(manifest) as Record<string, string>;
    const file = readdirSync(folder)
      .sort()
      .find((candidate) => /^licen[cs]e/i.test(candidate));
    const text = file ? await read(join(folder, file)) : '';
    return `${name} ${version} (${license})\n\n${text.replaceAll('\r', '').trim()}`;
  });
  return Promise.all(notices);
}
