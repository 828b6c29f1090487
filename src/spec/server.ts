import type { Server } from './api.ts';
import { asList, asRaw, asText, asTexts, type Raw, sortedEntries } from './raw.ts';

function trimSlashes(path: string): string {
  const trimmed = path.trim().replace(/^\.?\/*|\/+$/g, '');
  return trimmed === '' ? '' : `/${trimmed}`;
}

function webUrl(source: URL): URL | undefined {
  return source.protocol === 'file:' ? undefined : source;
}

export function swaggerServer(root: Raw, source: URL): Server {
  const served = webUrl(source);
  const schemes = asTexts(root.schemes);
  const plain =
    schemes.length > 0 ? schemes.includes('http') && !schemes.includes('https') : served?.protocol === 'http:';
  const scheme = plain ? 'http' : 'https';
  const basePath = trimSlashes(asText(root.basePath) ?? '');
  const host =
    asText(root.host)
      ?.trim()
      .replace(/^https?:\/\/|\/+$/g, '') || served?.host;
  return { url: host && `${scheme}://${host}${basePath}`, scheme, basePath, variables: [] };
}

/** The first of `servers`, or undefined when there is none. */
export function openApiServer(servers: unknown, source: URL): Server | undefined {
  const first = asRaw(asList(servers)[0]);
  const written = asText(first.url)
    ?.trim()
    .replace(/(?<=.)\/+$/, '');
  if (written === undefined) return undefined;
  const declared = new Map(sortedEntries(first.variables).map(([name, node]) => [name, asRaw(node)]));
  const variables = [...new Set([...written.matchAll(/\{([^{}]+)\}/g)].map(([, name = '']) => name))].map((name) => {
    const node = declared.get(name) ?? {};
    const values = asTexts(node.enum);
    return {
      name,
      default: asText(node.default),
      values: values.length > 0 ? values : undefined,
      description: asText(node.description),
    };
  });
  const url = absolute(written, webUrl(source));
  const basePath = trimSlashes(url === undefined ? written : url.replace(/^([^/]*\/\/)?[^/]*/, ''));
  return { url: url?.replace(/\/+$/, ''), scheme: url?.startsWith('http:') ? 'http' : 'https', basePath, variables };
}

export function defaultServer(source: URL): Server {
  return swaggerServer({}, source);
}

function absolute(written: string, served: URL | undefined): string | undefined {
  if (written.includes('://') || written.startsWith('{')) return written;
  if (written.startsWith('//')) return `${served?.protocol ?? 'https:'}${written}`;
  if (/^[\w-]+(\.[\w-]+)*(\.[a-z]{2,}|:\d+)(\/|$)/i.test(written)) return `https://${written}`;
  if (!served) return undefined;
  return served.origin + new URL(written, served).pathname.replace(/%7B(.*?)%7D/g, '{$1}');
}
