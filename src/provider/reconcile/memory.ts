import type { JsonPath } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import type { AttributePath, Value } from '../values/value.ts';

/** An id that a new object may have. */
export interface Guess {
  id: string;
  /** The API gave it as the id, so it counts where there is nothing to check it by. */
  isGiven?: true;
  /** It is only what was sent as this property, which the object must then show. */
  sentAs?: string;
}

/** What the provider remembers about one value, beside the value itself. */
export interface Note {
  /** Of an attribute: the configuration set it at the last write. */
  set?: true;
  /** A digest of what the API answered after the write, where that was not the value in state. */
  answer?: string;
  /** By API key, map key or list index. API keys outlast a renamed attribute. */
  children?: { [step: string]: Note | undefined };
  /** What the API added by itself: a map's keys, or digests of a list's items. */
  extras?: string[];
  /** The API does not keep this list's order. */
  reordered?: true;
  /** The API did not keep this item of a list. */
  dropped?: true;
  /** Its write-only form is in use, so it stays out of state even if the API returns it. */
  hidden?: true;
  /** Only between plan and apply: the argument was removed from the configuration. */
  reset?: true;
  /** Only between plan and apply: the index in state of the item that this one is. */
  was?: number;
}

/** A configured value that the API does not hold. */
export interface Disagreement {
  path: AttributePath;
  /** What it holds, in words that are safe to show. Absent when it holds nothing. */
  held?: string;
}

/** By API key: where an answer showed the value of an argument that the spec says no answer has. */
export type Sightings = { [key: string]: JsonPath };

/** What a write left in a value's collections: keys, and digests of a list's items. */
export interface Footprint {
  keys?: { [key: string]: Footprint | undefined };
  items?: string[];
}

/** Raised only with a migration in `readMemory`. */
const MEMORY_VERSION = 1;

/** A resource's private state. */
export interface Memory {
  note?: Note;
  /** The object's true id, where state cannot hold it: it changed against the plan, or is not in NFC. */
  id?: string;
  /** The operation that is still creating the object, and will tell its id. */
  operationUrl?: string;
  /** The ids that the new object may have, while no read has recognised it at one. */
  guesses?: Guess[];
  /** With these, it can be looked for in its list: the objects like it that were there before it. */
  lookalikes?: string[];
  /** The id that a rename may yet give it. */
  nextId?: string;
  /** When it was created, for as long as no read has found it. */
  unseenSince?: number;
  /** Attributes that were seen to change on a write which did not set them. */
  volatile?: string[];
  /** The same for computed ones, each with the arguments that such a write changed. */
  movesWith?: { [attribute: string]: string[] };
  /** As of the last write. */
  sightings?: Sightings;
  /** Of the arguments that a hook altered in the last write. */
  footprints?: { [attribute: string]: Footprint };
  /** A digest of the schema, while state has all that the object's own read gave under it. */
  readAs?: string;
  /** As of the last read or write. */
  disagreements?: Disagreement[];
  /** `importing` until the first read, then `imported` until the first write, then `adopted`. */
  origin?: 'importing' | 'imported' | 'adopted';
  /** Only between plan and apply: the notes for the planned value, and the arguments that the API must be told of. */
  planned?: { note: Note; changed: string[] };
}

/** What `Memory.id` must hold for an object whose `id` in state is `inState`. */
export function idToRemember(id: Value | undefined, inState: Value | undefined): string | undefined {
  return typeof id === 'string' && (id !== inState || id !== id.normalize()) ? id : undefined;
}

export function footprintsToRemember(footprints: Map<string, Footprint>): Memory['footprints'] {
  return footprints.size > 0 ? Object.fromEntries(footprints) : undefined;
}

/** Undefined when another provider wrote the state. */
export function readMemory(bytes: Uint8Array | undefined): Memory | undefined {
  // Every create starts with none, and a failed parse is slow.
  if (!bytes?.length) return undefined;
  let stored: { openapiProvider?: number } & Memory;
  try {
    stored = JSON.parse(Buffer.from(bytes).toString()) ?? {};
  } catch {
    return undefined;
  }
  const { openapiProvider: version, ...memory } = stored;
  if (version !== undefined && version > MEMORY_VERSION) {
    throw new Failure(
      'The state is from a newer provider',
      `Its private data has format ${version}, and this release reads up to ${MEMORY_VERSION}. Upgrade the provider.`,
    );
  }
  return version === undefined ? undefined : memory;
}

export function writeMemory(memory: Memory): Buffer {
  return Buffer.from(JSON.stringify({ openapiProvider: MEMORY_VERSION, ...memory }));
}

export function noteOn(note: Note | undefined, step: string | number): Note | undefined {
  return note?.children && Object.hasOwn(note.children, step) ? note.children[step] : undefined;
}

/** A note with these children, leaving out whatever says nothing. */
export function withChildren(note: Note, children: [string | number, Note | undefined][]): Note {
  const kept = children.filter(([, child]) => child && Object.values(child).some((part) => part !== undefined));
  return { ...note, children: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

export function withoutNotesOn(note: Note, steps: string[]): Note {
  return withChildren(
    note,
    Object.entries(note.children ?? {}).filter(([step]) => !steps.includes(step)),
  );
}
