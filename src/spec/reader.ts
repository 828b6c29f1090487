import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { createTransport, type Transport } from '../http/transport.ts';
import { decodeText } from './decode.ts';
import { LIMITS } from './limits.ts';
import { type Parsed, parseText } from './parse.ts';

export interface Document extends Parsed {
  url: URL;
  /** For messages: a relative path, or a URL without its credentials and query. */
  name: string;
  text: string;
  legacyLine?: number;
}

export interface Access {
  /** Files must be inside `root`, and URLs must start with one of `urls`. */
  confine?: { root: string; urls: string[] };
  insecure?: boolean;
  /** Stands in for the disk, such as another commit does. Paths are relative to the confining root. */
  files?: (path: string) => Promise<Buffer | undefined>;
}

export class MissingError extends InputError {
  constructor(name: string) {
    super(`${name} does not exist. Check the path.`);
  }
}

/** Past a limit, nothing more is read: unlike a file that is missing, it is not a defect to work around. */
export class LimitError extends InputError {}

const MAX_REDIRECTS = 5;
const STALL_MS = 60_000;

export function isWebUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function toUrl(location: string): URL {
  if (!isWebUrl(location) && !location.startsWith('file://')) return pathToFileURL(resolve(location));
  if (!URL.canParse(location))
    throw new InputError("The spec's URL is not valid. Give one such as https://example.com/openapi.yaml.");
  return new URL(location);
}

export function nameOf(url: URL): string {
  if (url.protocol !== 'file:') return `${url.origin}${url.pathname}`;
  const file = fileURLToPath(url);
  return (isInside(process.cwd(), file) ? relative(process.cwd(), file) || '.' : file).replaceAll(sep, '/');
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}

/** The one place where input is read: specs, the files they refer to, the config, overlays and hooks. */
export class Reader {
  readonly #access: Access;
  readonly #transport: Transport;
  #bytesLeft: number = LIMITS.bytes;
  #filesLeft: number = LIMITS.files;

  constructor(access: Access = {}) {
    this.#access = access;
    this.#transport = createTransport({ insecure: access.insecure }, LIMITS.bytes);
  }

  async read(url: URL): Promise<Document> {
    const name = nameOf(url);
    const decoded = decodeText(await this.readBytes(url), name);
    return { url, name, ...decoded, ...parseText(decoded.text, name) };
  }

  async readBytes(url: URL): Promise<Buffer> {
    const name = nameOf(url);
    this.#filesLeft -= 1;
    if (this.#filesLeft < 0)
      throw new LimitError(`${name}: the spec passes the limit of ${LIMITS.files} files. Bundle it into fewer.`);
    const bytes =
      url.protocol === 'file:' ? await this.#readFile(fileURLToPath(url), name) : await this.#download(url, name);
    this.#checkSize(bytes.length, name);
    this.#bytesLeft -= bytes.length;
    return bytes;
  }

  /** A file of a package, which no commit has: always from the disk, and not counted as a part of the spec. */
  readInstalled(file: string): Promise<Buffer> {
    return this.#readFromDisk(file, nameOf(pathToFileURL(file)));
  }

  #checkSize(size: number, name: string): void {
    if (size <= this.#bytesLeft) return;
    throw new LimitError(
      `${name}: the spec passes the limit of ${LIMITS.bytes / 2 ** 20} MiB. Split the API, or remove examples.`,
    );
  }

  async #readFile(file: string, name: string): Promise<Buffer> {
    const { files, confine } = this.#access;
    if (files && confine) {
      const bytes = isInside(confine.root, file)
        ? await files(relative(confine.root, file).replaceAll(sep, '/'))
        : undefined;
      if (!bytes) throw new MissingError(name);
      return bytes;
    }
    return this.#readFromDisk(file, name);
  }

  async #readFromDisk(file: string, name: string): Promise<Buffer> {
    try {
      await this.checkAllowed(file, name);
      const { size } = await stat(file);
      this.#checkSize(size, name);
      // A pipe has no size, so the stream is bounded as well.
      const stream = createReadStream(file, { highWaterMark: Math.max(size, 2 ** 16) });
      const chunks: Buffer[] = [];
      let read = 0;
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        read += chunk.length;
        this.#checkSize(read, name);
        chunks.push(chunk);
      }
      return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (codeOf(error) === 'ENOENT') throw new MissingError(name);
      if (codeOf(error) === 'EISDIR') throw new InputError(`${name} is a folder. Name the file inside it.`);
      throw new InputError(
        `${name} cannot be read (${codeOf(error) ?? messageOf(error)}). Check the path and its permissions.`,
      );
    }
  }

  /** Throws for a path that confined reading may not touch. */
  async checkAllowed(file: string, name = file): Promise<void> {
    const root = this.#access.confine?.root;
    if (root === undefined) return;
    const realRoot = await realpath(root);
    // The path is judged before the disk is asked, so that the answer does not tell which outside files exist.
    const real = isInside(root, file) || isInside(realRoot, file) ? await realpath(file) : undefined;
    if (!real || !isInside(realRoot, real) || /(^|[\\/])\.git([\\/]|$)/i.test(relative(realRoot, real))) {
      throw new InputError(`${name} is outside the workspace, so it is not read. Move it into the repository.`);
    }
  }

  async #download(first: URL, name: string): Promise<Buffer> {
    let url = first;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop += 1) {
      this.#checkUrlAllowed(url);
      const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
      const headers = {
        accept: 'application/json, application/yaml, */*;q=0.5',
        'user-agent': 'openapi-provider',
        ...(url.username ? { authorization: `Basic ${login}` } : {}),
      };
      const response = await this.#transport({ method: 'GET', url: url.href, headers, stallMs: STALL_MS }).catch(
        (error: unknown) => {
          throw new InputError(
            `${name} could not be fetched: ${messageOf(error)}. Check the URL, or download the file.`,
          );
        },
      );
      if (response.status === 200) return response.body;
      const { location } = response.headers;
      if (response.status >= 400 || !location || !URL.canParse(location, url.href)) {
        throw new InputError(
          `${name} answered HTTP ${response.status}. Check the URL; if it needs a login, download the file.`,
        );
      }
      url = new URL(location, url);
    }
    throw new InputError(`${name} redirects more than ${MAX_REDIRECTS} times. Give the final URL.`);
  }

  #checkUrlAllowed(url: URL): void {
    if (!isWebUrl(url.href))
      throw new InputError(`A ${url.protocol} URL cannot be read. Use a path, or an http or https URL.`);
    const allowed = this.#access.confine?.urls.some((prefix) => {
      const { origin, pathname } = new URL(prefix);
      const within = url.pathname === pathname || url.pathname.startsWith(pathname.replace(/\/?$/, '/'));
      return url.origin === origin && within && !/%2f|%5c/i.test(url.pathname.slice(pathname.length));
    });
    if (allowed === false) {
      throw new InputError(
        `${nameOf(url)} is not fetched, because the workflow does not allow it. Add it to the allowed-urls input.`,
      );
    }
  }
}
