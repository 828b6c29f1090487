import { openSync, readSync } from 'node:fs';
import type { Provider } from '../model/index.ts';

/** Beside the provider's bundle. Only the release that wrote it reads it, so its format can change freely. */
export const PACK_FILE = 'model.pack';
export const LENGTH_BYTES = 4;

export interface PackHeader {
  name: string;
  version: string;
  provider: Provider;
  /** The files of hooks lie beside the pack. */
  hasHooks?: boolean;
  /** Each part's name on a line of its own, with its offset after the header and its length: `\nNAME\tOFFSET\tLENGTH`. */
  index: string;
}

/** A model laid out so that a start reads only the parts that it uses. */
export class Pack {
  readonly header: PackHeader;
  readonly #read: (offset: number, length: number) => Buffer;
  readonly #start: number;

  constructor(read: (offset: number, length: number) => Buffer) {
    const length = read(0, LENGTH_BYTES).readUInt32BE();
    this.header = JSON.parse(read(LENGTH_BYTES, length).toString()) as PackHeader;
    this.#read = read;
    this.#start = LENGTH_BYTES + length;
  }

  static open(file: string): Pack {
    const descriptor = openSync(file, 'r');
    return new Pack((offset, length) => {
      const buffer = Buffer.allocUnsafe(length);
      for (let done = 0, step = 1; done < length && step > 0; done += step)
        step = readSync(descriptor, buffer, done, length - done, offset + done);
      return buffer;
    });
  }

  static of(bytes: Buffer): Pack {
    return new Pack((offset, length) => bytes.subarray(offset, offset + length));
  }

  part(name: string): Buffer | undefined {
    const { index } = this.header;
    const at = index.indexOf(`\n${name}\t`);
    if (at === -1) return undefined;
    const [, offset, length] = index.slice(at + 1, at + name.length + 40).split(/[\t\n]/);
    return this.#read(this.#start + Number(offset), Number(length));
  }
}
