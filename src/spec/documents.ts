import { InputError, UserError } from '../errors.ts';
import { percentDecoded } from '../text.ts';
import { LIMITS } from './limits.ts';
import { childOf, isRaw, type Raw } from './raw.ts';
import { type Document, LimitError, type Reader } from './reader.ts';
import { type ExtensionUse, survey } from './survey.ts';

/** A spec's files. References are followed when asked for, so a broken one costs only what needs it. */
export class Documents {
  readonly root: Document;
  readonly all: Document[] = [];
  readonly references: Raw[] = [];
  readonly extensions: (ExtensionUse & { inRoot: boolean })[] = [];
  readonly #byUrl = new Map<string, Document | InputError>();
  /** The file of each reference that is not in the root file. */
  readonly #owners = new Map<Raw, Document>();
  readonly #targets = new Map<Document, Map<string, unknown>>();

  private constructor(root: Document) {
    this.root = root;
  }

  static async load(root: Document, reader: Reader): Promise<Documents> {
    const documents = new Documents(root);
    documents.#add(root.url, root);
    for (const document of documents.all) await documents.#loadReferenced(document, reader);
    return documents;
  }

  #add(url: URL, document: Document | InputError): void {
    this.#byUrl.set(url.href, document);
    if (!(document instanceof InputError)) this.all.push(document);
  }

  async #loadReferenced(document: Document, reader: Reader): Promise<void> {
    const { references, incidentalReferences, extensions } = survey(document.value, document.name);
    const inRoot = document === this.root;
    for (const use of extensions) this.extensions.push({ ...use, inRoot });
    if (!inRoot) for (const node of [...references, ...incidentalReferences]) this.#owners.set(node, document);
    for (const node of new Set(references)) {
      this.references.push(node);
      const url = this.#fileOf(node);
      if (!url || this.#byUrl.has(url.href)) continue;
      if (url.protocol === 'file:' && (document.url.protocol !== 'file:' || url.host !== document.url.host)) {
        this.#add(url, new InputError('A document may not refer to a file on another machine than its own.'));
        continue;
      }
      const loaded = await reader.read(url).catch((error: unknown) => {
        if (error instanceof LimitError || (error instanceof UserError && !(error instanceof InputError))) throw error;
        return error instanceof InputError ? error : new InputError('It is not a valid path.');
      });
      this.#add(url, loaded);
    }
  }

  #fileOf(reference: Raw): URL | undefined {
    const base = (this.#owners.get(reference) ?? this.root).url;
    const text = String(reference.$ref);
    if (text.startsWith('#')) return base;
    const file = text.replace(/#.*/s, '');
    return URL.canParse(file, base.href) ? new URL(file, base) : undefined;
  }

  /** What one `$ref` points at, or undefined when it is broken. */
  follow(reference: Raw): unknown {
    const document = this.#byUrl.get(this.#fileOf(reference)?.href ?? '');
    if (!document || document instanceof InputError) return undefined;
    const text = String(reference.$ref);
    const targets = this.#targets.get(document) ?? new Map<string, unknown>();
    this.#targets.set(document, targets);
    if (!targets.has(text)) {
      // Marked first, so that a pointer which leads through itself ends.
      targets.set(text, undefined);
      targets.set(text, this.#point(document, /#(.*)/s.exec(text)?.[1] ?? '') ?? undefined);
    }
    return targets.get(text);
  }

  #point(document: Document, fragment: string): unknown {
    if (fragment !== '' && !fragment.startsWith('/')) return findAnchor(document.value, fragment);
    let node = document.value;
    for (const token of fragment.split('/').slice(1)) {
      const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
      const step = (from: unknown): unknown => childOf(from, percentDecoded(key)) ?? childOf(from, key);
      node = step(node) ?? (isReference(node) ? step(this.resolve(node)) : undefined);
    }
    return node;
  }

  /** The object at the end of a chain of references, or undefined when the chain is broken or a loop. */
  resolve(value: unknown): Raw | undefined {
    let node = value;
    for (let hops = 0; isReference(node); hops += 1) {
      if (hops > LIMITS.referenceChain) return undefined;
      node = this.follow(node);
    }
    return isRaw(node) ? node : undefined;
  }

  /** A sentence on why a reference leads nowhere. */
  whyBroken(reference: Raw): string {
    const document = this.#byUrl.get(this.#fileOf(reference)?.href ?? '');
    if (document instanceof InputError) return document.message;
    if (!document) return 'It is not a valid path or URL.';
    const next = this.follow(reference);
    return next === undefined
      ? `${document.name} has nothing there.`
      : 'It leads only to a loop or to another broken $ref.';
  }
}

export function isReference(value: unknown): value is Raw & { $ref: string } {
  return isRaw(value) && typeof value.$ref === 'string';
}

const anchorsByDocument = new WeakMap<object, Map<unknown, Raw>>();

function findAnchor(root: unknown, anchor: string): Raw | undefined {
  if (!isRaw(root)) return undefined;
  let anchors = anchorsByDocument.get(root);
  if (!anchors) {
    anchors = new Map();
    const nodes = new Set<object>([root]);
    for (const node of nodes) {
      if (isRaw(node) && node.$anchor !== undefined) anchors.set(node.$anchor, node);
      for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) nodes.add(child);
    }
    anchorsByDocument.set(root, anchors);
  }
  return anchors.get(anchor);
}
