import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, UserError } from './errors.ts';

export function unwritable(path: string, error: unknown): UserError {
  return new UserError(
    `${path} cannot be written (${codeOf(error) ?? error}). Check that its folder is a folder, is writable and has room.`,
  );
}

/** Makes the folders above it, and replaces the file in one step, so that no reader sees half of it. */
export function writeFile(path: string, data: Uint8Array | string, mode = 0o644): void {
  const partial = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(partial, data, { mode });
    renameSync(partial, path);
  } catch (error) {
    throw unwritable(path, error);
  }
}
