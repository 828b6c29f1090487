import type { Model } from '../model/index.ts';
import { LENGTH_BYTES, type PackHeader } from './pack.ts';
import { encodeSchemaReplies } from './plugin/wire-schema.ts';

/** The file that `Pack` reads. */
export function writePack(model: Model, name: string, version: string): Buffer {
  const json = (value: object): Buffer =>
    Buffer.from(
      JSON.stringify(value, (key, member: unknown) =>
        key === 'description' && typeof member === 'string' ? undefined : member,
      ),
    );
  const parts: [string, Uint8Array][] = [
    ...Object.entries(encodeSchemaReplies(model, name)),
    ...model.resources.map((resource): [string, Buffer] => [`resource ${name}_${resource.name}`, json(resource)]),
    ...model.dataSources.map((dataSource): [string, Buffer] => [`data ${name}_${dataSource.name}`, json(dataSource)]),
  ];
  let offset = 0;
  const lines = parts.map(([part, { length }]) => {
    offset += length;
    return `\n${part}\t${offset - length}\t${length}`;
  });
  const header = json({
    name,
    version,
    provider: model.provider,
    hasHooks: model.hooks && true,
    index: lines.join(''),
  } satisfies PackHeader);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(header.length);
  return Buffer.concat([length, header, ...parts.map(([, bytes]) => bytes)]);
}
