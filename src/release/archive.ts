import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { gzipSync, Zip, type ZipInputFile } from 'fflate';
import { unwritable } from '../files.ts';

const DEFLATE = 8;
const UNIX = 3;
const REGULAR_FILE = 0o100000;
const GZIP_HEADER_BYTES = 10;
const GZIP_TRAILER_BYTES = 8;

/** A file's content, compressed once for every zip that holds it. */
export interface Deflated {
  size: number;
  crc: number;
  /** The compressed bytes, or the path of a file that holds them. */
  content: Uint8Array | string;
}

export interface Entry extends Deflated {
  path: string;
  executable?: boolean;
}

/** In JavaScript, because zlib's output differs between versions of Node and between processors. */
export function deflate(data: Uint8Array): Deflated & { content: Uint8Array } {
  // A gzip file is the deflated bytes and their CRC, which a zip needs too.
  const gzipped = Buffer.from(gzipSync(data, { level: 6, mtime: 0 }));
  const crc = gzipped.readInt32LE(gzipped.length - GZIP_TRAILER_BYTES);
  return { size: data.length, crc, content: gzipped.subarray(GZIP_HEADER_BYTES, -GZIP_TRAILER_BYTES) };
}

/** Writes a zip whose bytes depend on nothing but `entries`, and returns its SHA-256. */
export async function writeZip(path: string, entries: Entry[]): Promise<string> {
  const partial = `${path}.${process.pid}.part`;
  const hash = createHash('sha256');
  const pending: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    pending.push(chunk);
  });
  const output = await open(partial, 'w').catch((error: unknown) => {
    throw unwritable(path, error);
  });
  const flush = async (): Promise<void> => {
    for (const chunk of pending.splice(0)) {
      hash.update(chunk);
      await output.writeFile(chunk);
    }
  };
  try {
    for (const { path: filename, size, crc, content, executable } of entries) {
      // A zip's times have no zone, so a local date is the same everywhere.
      const mtime = new Date(2000, 0, 1, 12);
      const file: ZipInputFile = {
        filename,
        size,
        crc,
        mtime,
        compression: DEFLATE,
        os: UNIX,
        attrs: (REGULAR_FILE | (executable ? 0o755 : 0o644)) << 16,
      };
      zip.add(file);
      for await (const chunk of typeof content === 'string'
        ? createReadStream(content, { highWaterMark: 2 ** 20 })
        : [content]) {
        file.ondata?.(null, chunk, false);
        await flush();
      }
      file.ondata?.(null, new Uint8Array(), true);
    }
    zip.end();
    await flush();
  } finally {
    await output.close();
  }
  await rename(partial, path);
  return hash.digest('hex');
}
