import type { JsonPath, Operation } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import { stringifyJson } from '../values/json.ts';
import { entriesOf, type Fields, fieldOf, isFields, isScalar, type Value, valueAt } from '../values/value.ts';
import type { CallOptions, Session } from './client.ts';
import { headerOf, messageIn, type Reply } from './reply.ts';
import { nameOf } from './url.ts';

const MAX_PAGES = 100_000;

const HOLDERS = /^(meta(data)?|links|pag(ing|ination|es?|einfo)|cursors?|resultinfo|responsemetadata|info)$/;
const NEXT_URL = /^(odata)?next(page)?(url|uri|link|href)?$/;
const CURSOR =
  /^(next(page)?(cursor|token|marker)?|(continuation|pagination)(token)?|continue|(end)?cursor|after|marker|pagetoken|offset)$/;
const TOTAL = /^(total(count|items|results|records|elements|entries|size|rows|hits)?|(odata)?count)$/;
const MORE = /^(has)?(more|next)(pages?|results|items)?$|^(is)?truncated$/;

/** What a page says about the list, under names without case or punctuation. */
function factsOf(json: Value | undefined, envelope: JsonPath): [string, Value][] {
  const facts: [string, Value][] = [];
  const gather = (holder: Value | undefined, depth: number): void => {
    for (const [key, value] of isFields(holder) ? entriesOf(holder) : []) {
      const name = key.toLowerCase().replace(/[^a-z]/g, '');
      facts.push([
        name,
        fieldOf(value, 'href') ??
          (name === 'next' || name === 'nextpage'
            ? (fieldOf(value, 'uri') ?? fieldOf(value, 'link') ?? fieldOf(value, 'url'))
            : undefined) ??
          value,
      ]);
      if (depth < 3 && (HOLDERS.test(name) || name === 'next' || key === envelope[depth])) gather(value, depth + 1);
      if (name === 'links' && Array.isArray(value))
        for (const link of value)
          if (fieldOf(link, 'rel') === 'next') facts.push(['next', fieldOf(link, 'href') ?? null]);
    }
  };
  gather(json, 0);
  return facts;
}

function linkNext(reply: Reply): string | undefined {
  const links = [...(headerOf(reply, 'link') ?? '').matchAll(/<([^>]*)>([^<]*)/g)];
  return links.find(([, , parameters = '']) => /;\s*rel="?(?:[^";]* )?next\b/i.test(parameters))?.[1];
}

/** Behind a gateway an API may link to an address of its own. The same path at the address that we called is meant. */
function resolveLink(link: string, from: string): string {
  const [url, current] = [new URL(link, from), new URL(from)];
  return url.origin !== current.origin && url.pathname === current.pathname
    ? current.origin + url.pathname + url.search
    : url.href;
}

interface Step {
  options: CallOptions;
  /** Nothing said that there is such a page. */
  speculative?: boolean;
}

interface Page {
  reply: Reply;
  items: Value[];
  facts: [string, Value][];
}

function fact({ facts }: Page, pattern: RegExp, accepts: (value: Value) => boolean): Value | undefined {
  return facts.find(([name, value]) => pattern.test(name) && accepts(value))?.[1];
}

function totalOf(page: Page): number | undefined {
  const header = headerOf(page.reply, 'x-total-count') ?? headerOf(page.reply, 'x-total');
  const totals = page.facts.filter(
    ([name, value]) => TOTAL.test(name) && isScalar(value) && /^\d+$/.test(String(value)),
  );
  // Some APIs give the size of the page as `count`, so one that equals it proves nothing.
  const telling = totals.filter(
    ([name, value]) => name.startsWith('total') || Number(String(value)) > page.items.length,
  );
  const total = Number(
    header ?? (telling.length > 0 ? Math.max(...telling.map(([, value]) => Number(String(value)))) : undefined),
  );
  return Number.isNaN(total) ? undefined : total;
}

function nextStep({ paging = {} }: Operation, page: Page, pages: number, count: number): Step | undefined {
  const { reply, items } = page;
  const isLink = (value: Value | undefined): value is string =>
    typeof value === 'string' &&
    /^(https?:\/\/|\/.*[?/]|\?)|^[\w./-]+\?\w/.test(value) &&
    URL.canParse(value, reply.url);
  const link = paging.next ? valueAt(reply.json, paging.next) : (linkNext(reply) ?? fact(page, NEXT_URL, isLink));
  if (typeof link === 'string' && link !== '' && URL.canParse(link, reply.url))
    return { options: { url: resolveLink(link, reply.url) } };
  const more = fact(page, MORE, (value) => typeof value === 'boolean');
  if (more === false) return undefined;
  if (paging.cursor) {
    const isToken = (value: Value): boolean => isScalar(value) && value !== '' && typeof value !== 'boolean';
    const named =
      fact(page, /^next/, () => true) === undefined ? CURSOR : /^next(page)?(cursor|token|marker)?$|^after$/;
    const inHeader = Object.keys(reply.headers).find((name) => /next-?(page|cursor|token)|continuation/.test(name));
    const token = paging.cursor.from
      ? valueAt(reply.json, paging.cursor.from)
      : (fact(page, named, isToken) ?? (inHeader && headerOf(reply, inHeader)));
    const isSilent =
      fact(page, CURSOR, () => true) === undefined &&
      !paging.cursor.from &&
      !paging.page &&
      !paging.offset &&
      headerOf(reply, 'link') === undefined;
    const cursor =
      token !== undefined && isToken(token)
        ? token
        : more || (isSilent && /after|marker/i.test(paging.cursor.parameter))
          ? fieldOf(items.at(-1), 'id')
          : undefined;
    if (isScalar(cursor))
      return {
        options: { query: [[paging.cursor.parameter, String(cursor)]] },
        speculative: !more && cursor !== token,
      };
  }
  const total = totalOf(page);
  const saysLast =
    fact(page, NEXT_URL, (value) => value === null || value === '') !== undefined ||
    /rel="?(prev|first|last)/.test(headerOf(reply, 'link') ?? '');
  if (items.length === 0 || (!more && (total === undefined ? saysLast : count >= total))) return undefined;
  const speculative = !more && total === undefined;
  if (paging.page)
    return { options: { query: [[paging.page.parameter, String(paging.page.first + pages)]] }, speculative };
  return paging.offset === undefined
    ? undefined
    : { options: { query: [[paging.offset, String(count)]] }, speculative };
}

function itemsOf(operation: Operation, reply: Reply): Value[] {
  const items = valueAt(reply.json, operation.envelope);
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

/** Every object of a list, from its `first` page on. A list that may have been cut short is an error. */
export async function readAllPages(
  session: Session,
  operation: Operation,
  values: Fields,
  first: Reply,
): Promise<Value[]> {
  const all: Value[] = [];
  const seen = new Set<string>();
  const cutShort = (why: string): Failure =>
    new Failure(
      `The list from ${nameOf(operation)} may be incomplete`,
      `${why} The provider's authors can describe its paging with "paging" in the config file.`,
    );
  let reply = first;
  let step: Step | undefined;
  for (let pages = 1; pages <= MAX_PAGES; pages += 1) {
    const page = { reply, items: itemsOf(operation, reply), facts: factsOf(reply.json, operation.envelope ?? []) };
    const content = page.items.length > 0 ? stringifyJson(page.items) : reply.url;
    // Asked for a page past its end, an API may give the last one again.
    if (seen.has(content)) {
      if (step?.speculative || page.items.length === 0) return all;
      throw cutShort('The API gave the same page twice.');
    }
    seen.add(content);
    for (const item of page.items) all.push(item);
    step = nextStep(operation, page, pages, all.length);
    if (!step) {
      const total = totalOf(page) ?? 0;
      const hasToken =
        fact(
          page,
          /^next(page)?(cursor|token|marker)?$|^continu/,
          (value) => typeof value === 'string' && value !== '',
        ) !== undefined;
      const more = fact(page, MORE, (value) => typeof value === 'boolean') ?? (hasToken && page.items.length > 0);
      if (total > all.length) throw cutShort(`The API counts ${total} objects, and gave ${all.length}.`);
      if (more || fact(page, /^incompleteresults$/, (value) => value === true))
        throw cutShort('The API says that there are more, and not how to ask for them.');
      if (pages === 1 && total === 0 && all.length === operation.paging?.cutAt)
        throw cutShort(`It has exactly the API's default limit of ${all.length} objects.`);
      return all;
    }
    const answer = await session.send(operation, values, { ...step.options, repeatable: true });
    if (step.speculative && (answer.status === 404 || answer.status === 416)) return all;
    reply = session.expectSuccess(operation, answer);
  }
  throw cutShort(`It has more than ${MAX_PAGES} pages.`);
}
