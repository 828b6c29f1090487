import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import type { Binding, Group } from '../discovery/group.ts';
import { bodySchemaOf } from '../discovery/offers.ts';
import { isVerb } from '../discovery/probe.ts';
import { answerOf, summaryOf } from '../operations/media.ts';
import { keysOf, schemaAt } from '../operations/property-path.ts';
import type { Proposal } from './proposal.ts';

/** Where a message has its list: it is one, or has just one. */
function listIn(schema: Schema | undefined): JsonPath | undefined {
  if (schema?.type === 'array') return [];
  const [only, second] = keysOf(schema).filter((key) => schemaAt(schema, [key])?.type === 'array');
  return only !== undefined && second === undefined ? [only] : undefined;
}

function isAlike(sent: Schema | undefined, read: Schema | undefined): boolean {
  const keys = keysOf(sent);
  if (keys.length === 0) return sent?.type !== undefined && sent.type === read?.type && sent.type !== 'object';
  return keys.filter((key) => keysOf(read).includes(key)).length * 2 >= keys.length;
}

/** A list that a PUT replaces whole, and whose items have no path of their own: one object, with the list for its body. */
export function wholeListOf({ shape }: Group, endpoints: Endpoints): Proposal<Binding> | undefined {
  const [read, write] = [endpoints.find(shape, 'GET'), endpoints.find(shape, 'PUT')];
  const sent = write && bodySchemaOf(write);
  if (!read || !write || sent?.type !== 'array' || isVerb(shape) || endpoints.byShape.has(`${shape}/{}`))
    return undefined;
  const { schema: answer } = answerOf(read);
  const at = listIn(answer);
  // Such calls change the items that they are sent, and leave the others.
  const isBulk =
    endpoints.find(shape, 'POST') !== undefined ||
    /\b(bulk|batch|multiple|many|add|adds)\b/i.test(summaryOf(write) ?? '');
  const isPaged = read.parameters.some(
    ({ name, in: place }) => place === 'query' && /page|limit|offset|cursor/i.test(name),
  );
  if (!at || isBulk || isPaged || !isAlike(sent.items, schemaAt(answer, [...at, 0]))) return undefined;
  const whole = { envelope: '', request_envelope: '' };
  const settings = { create: whole, update: whole, read: { envelope: at.join('.') } };
  return {
    value: { operations: { create: write, read, update: write }, singleton: true, settings },
    claim: 'it is one list',
    evidence: ['its PUT takes the list that its GET answers', 'its items have no path of their own'],
  };
}
