import type { Operation } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import { stringifyJson } from '../values/json.ts';
import {
  childrenOf,
  entriesOf,
  type Fields,
  fieldOf,
  isBlank,
  isEqual,
  isFields,
  type Value,
  valueAt,
} from '../values/value.ts';
import type { Session } from './client.ts';
import { factsOf, nextStep, type PageStep, type Progress, signOfMore } from './page.ts';
import { messageIn, type Reply } from './reply.ts';
import { nameOf } from './url.ts';
import { expectNoFailure } from './verdict.ts';

const MAX_PAGES = 100_000;

function listPaths(json: Value | undefined, depth: number): string[][] {
  if (Array.isArray(json)) return [[]];
  const members = depth > 0 && isFields(json) ? entriesOf(json) : [];
  return members.flatMap(([key, child]) => listPaths(child, depth - 1).map((path) => [key, ...path]));
}

/** Where an answer has lists that may be its content, the longest first. */
export function listsIn(json: Value | undefined): string[][] {
  const lengthOf = (path: string[]): number => childrenOf(valueAt(json, path)).length;
  return listPaths(json, 2)
    .filter((path) => !/link|error|message|warning/i.test(String(path)))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
}

/** The operation, with the envelope that its answer has where that is not the spec's. */
function asAnswered(operation: Operation, { json }: Reply): Operation {
  const declared = valueAt(json, operation.envelope);
  if (Array.isArray(declared) || declared === null) return operation;
  const [only, second] = listsIn(json);
  const holdsObjects = (path: string[] | undefined): boolean =>
    path !== undefined && childrenOf(valueAt(json, path)).some(isFields);
  // An error may have an empty list too, such as its `details`.
  const isEmptyContent =
    /^(data|items|results|records|values?|list)?$/i.test(only?.at(-1) ?? '') && isBlank(valueAt(json, only));
  const isPlain =
    only && (second === undefined ? holdsObjects(only) || isEmptyContent : holdsObjects(only) && !holdsObjects(second));
  return isPlain ? { ...operation, envelope: only } : operation;
}

function itemsOf(operation: Operation, reply: Reply): Value[] {
  const items = valueAt(reply.json, operation.envelope);
  expectNoFailure(operation, reply, { form: Array.isArray(items) && items.length > 0 ? 'wrapped' : 'none' });
  if (Array.isArray(items)) return items;
  // An empty list is often left out or null. An answer that speaks of an error is something else.
  const isQuiet =
    isFields(reply.json) &&
    items === undefined &&
    operation.envelope &&
    !Object.keys(reply.json).some((key) => /^(errors?|message|detail)$/i.test(key));
  if (reply.status === 204 || items === null || isQuiet) return [];
  throw new Failure(`${nameOf(operation)} did not answer with a list`, messageIn(reply));
}

/** How many of the second page's objects the first had, because the API counts from 1 and was taken to count from 0. */
function overlapOf({ paging = {} }: Operation, { options }: PageStep, first: Value[], second: Value[]): number {
  const parameter = options.query?.[0]?.[0];
  const isSame = (a: Value | undefined, b: Value | undefined): boolean =>
    isEqual(fieldOf(a, 'id') ?? a, fieldOf(b, 'id') ?? b);
  if (parameter === undefined || second.length === 0) return 0;
  if (parameter === paging.offset) return Number(isFields(second[0]) && isSame(first.at(-1), second[0]));
  const mayBeFirst = parameter === paging.page?.parameter && paging.page.first === undefined;
  return mayBeFirst && isSame(first[0], second[0]) ? second.length : 0;
}

/** Every object of a list, from its `first` page on. A list that may have been cut short is an error. */
export async function readAllPages(
  session: Session,
  declared: Operation,
  values: Fields,
  first: Reply,
): Promise<Value[]> {
  const operation = asAnswered(declared, first);
  const all: Value[] = [];
  const [seenPages, seenItems] = [new Set<string>(), new Set<string>()];
  const progress: Progress = { pages: 0, count: 0, origin: operation.paging?.page?.first ?? 0 };
  const cutShort = (why: string): Failure =>
    new Failure(
      `The list from ${nameOf(operation)} may be incomplete`,
      `${why} The provider's authors can describe its paging with "paging" in the config file.`,
    );
  let reply = first;
  let step: PageStep | undefined;
  for (let request = 1; request <= MAX_PAGES; request += 1) {
    const page = { reply, items: itemsOf(operation, reply), facts: factsOf(reply.json, operation.envelope ?? []) };
    const overlap = step && request === 2 ? overlapOf(operation, step, all, page.items) : 0;
    const texts = page.items.map((item) => stringifyJson(item));
    const content = texts.length > 0 ? texts.join() : reply.url;
    // Asked for a page past its end, an API may give the last one again.
    if (overlap === 0 && seenPages.has(content)) {
      if (step?.speculative || page.items.length === 0) return all;
      throw cutShort('The API gave the same page twice.');
    }
    const isOld = texts.length > 0 && page.items.every(isFields) && texts.every((text) => seenItems.has(text));
    if (step?.speculative && overlap === 0 && isOld) return all;
    seenPages.add(content);
    for (const text of texts) seenItems.add(text);
    for (const item of page.items.slice(overlap)) all.push(item);
    if (overlap > 0) progress.origin = 1;
    if (overlap === 0 || overlap < page.items.length) progress.pages += 1;
    progress.count = all.length;
    step = nextStep(operation, page, progress);
    if (!step) {
      const sign = signOfMore(operation, page, progress);
      if (sign !== undefined) throw cutShort(sign);
      return all;
    }
    const answer = await session.send(operation, values, { ...step.options, repeatable: true });
    if (step.speculative && (answer.status === 404 || answer.status === 416)) return all;
    reply = session.expectSuccess(operation, answer);
  }
  throw cutShort(`It has more than ${MAX_PAGES} pages.`);
}
