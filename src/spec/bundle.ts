import SwaggerParser from '@apidevtools/swagger-parser';
import type { Documents } from './documents.ts';
import { asRaw } from './raw.ts';

/** The spec as one JSON document. Only files that are already loaded take part, so nothing more is read. */
export async function bundleSpec(documents: Documents): Promise<string> {
  const { root, all } = documents;
  if (all.length === 1) return JSON.stringify(root.value);
  // Files get stand-in addresses, so that no path of the machine that built the release ends up in it.
  const addresses = new Map(all.map((document, index) => [document.url.href, `spec://files/${index}.json`]));
  const broken = new Set<unknown>(documents.references.filter((node) => documents.follow(node) === undefined));
  const texts = new Map(
    all.map(({ url, value }) => {
      const text = JSON.stringify(value, function (this: unknown, key: string, child: unknown) {
        if (key !== '$ref' || typeof child !== 'string') return child;
        const [file = '', fragment = ''] = child.split('#');
        const address = URL.canParse(file, url.href) ? addresses.get(new URL(file, url).href) : undefined;
        return address && !broken.has(this) ? `${address}#${fragment}` : undefined;
      });
      return [addresses.get(url.href), text];
    }),
  );
  const loaded = { order: 1, canRead: true, read: (file: { url: string }) => texts.get(file.url) ?? '{}' };
  const options = { resolve: { file: false, http: false, loaded } };
  // swagger-parser refuses versions that it does not know, and bundling does not depend on the version.
  const { swagger, openapi, info, ...content } = JSON.parse(texts.get('spec://files/0.json') ?? '{}');
  const stand = { openapi: '3.0.0', info: { title: '', version: '1' }, paths: {}, ...content };
  const bundled = await SwaggerParser.bundle('spec://files/0.json', stand, options);
  return JSON.stringify({
    ...asRaw(bundled),
    swagger,
    openapi,
    info: documents.resolve(asRaw(root.value).info) ?? info,
  });
}
