import type { Operation } from '../../../model/index.ts';
import type { Session } from '../../api/client.ts';
import { readAllPages } from '../../api/paging.ts';
import { messageIn, type Reply } from '../../api/reply.ts';
import { nameOf } from '../../api/url.ts';
import { expectNoFailure } from '../../api/verdict.ts';
import { Failure } from '../../diagnostic.ts';
import {
  childrenOf,
  type Fields,
  isBlank,
  isFields,
  isScalar,
  type Value,
  valueAt,
  withValueAt,
} from '../../values/value.ts';
import type { Lookup } from './answer.ts';

/** A list that another object holds. Only an answer that is that object can show that the list is empty. */
function itemsInParent(list: Operation, values: Fields, reply: Reply): Value[] {
  const { envelope = [] } = list;
  // The parent may come without its wrapper.
  const parent = valueAt(reply.json, envelope.slice(0, -1)) ?? reply.json;
  const held = valueAt(parent, envelope.slice(-1));
  const asked = list.pathAttributes.map((name) => String(values[name]));
  const isIdentified =
    isFields(parent) && childrenOf(parent).some((own) => isScalar(own) && asked.includes(String(own)));
  expectNoFailure(list, reply, { form: held !== undefined || isIdentified ? 'wrapped' : 'none' });
  if (held === undefined && !isIdentified)
    throw new Failure(`${nameOf(list)} did not answer with the object that holds the list`, messageIn(reply));
  return Array.isArray(held) ? held : held === undefined || isBlank(held) ? [] : [held];
}

/** Every object of a list, each with its id where the resource has it. */
export async function listedObjects(
  session: Session,
  { identifier }: Pick<Lookup, 'identifier'>,
  list: Operation,
  values: Fields,
  first: Reply,
): Promise<Value[]> {
  const items = list.inParent ? itemsInParent(list, values, first) : await readAllPages(session, list, values, first);
  const { listedAs, path = [] } = identifier ?? {};
  if (!listedAs) return items;
  return items.map((item) => {
    // A list may give ids where the spec has objects, or the reverse.
    const id = isScalar(item) ? item : valueAt(item, listedAs.length > 0 ? listedAs : ['id']);
    const isLink = typeof id === 'string' && /^(uri|href|self)$/.test(String(listedAs));
    return id === undefined
      ? item
      : withValueAt(item, path.map(String), isLink ? id.replace(/^.*\/(?=.)|\/$/g, '') : id);
  });
}
