import { isPrimitive, type PartRead } from '../../model/index.ts';
import { type Schema, SchemaPool } from '../../spec/schema.ts';
import { compact, nonEmpty } from '../compact.ts';
import type { PartConfig } from '../config/steps.ts';
import { thingOf } from '../discovery/group.ts';
import { freeName, snakeCase } from '../names.ts';
import { isStructured, parsePropertyPath, schemaAt, unwrapResponse } from '../operations/envelope.ts';
import { answerOf, label } from '../operations/media.ts';
import { pagingOf } from '../operations/paging.ts';
import { shapeOf } from '../paths.ts';
import { readFromOf } from '../patterns/read-from.ts';
import { rootType } from '../schemas/root.ts';
import type { PlannedChange } from './changes.ts';
import { type Draft, refuse, replaceAttribute, requireProperty } from './draft.ts';
import { givenCall, givenOperation, inferredCall } from './side-call.ts';

/** Adds an attribute for each property of a part that has none. An argument among them is now one that a read returns. */
function adopt(properties: [string, Schema | undefined][], draft: Draft): void {
  const { attributes, group, overrides, context } = draft;
  const nodes = Object.fromEntries(properties.map(([key, schema]) => [key, { allOf: schema?.parts ?? [] }]));
  const read = new SchemaPool(context.api.documents).of({ type: 'object', properties: nodes });
  for (const added of rootType({ read }, thingOf(group), overrides, context.config).type.attributes) {
    const existing = attributes.find(({ key, role }) => key === added.key && !role);
    if (existing)
      replaceAttribute(draft, existing.name, { unreturned: undefined, readFrom: existing.readFrom ?? [existing.key] });
    else
      attributes.push({
        ...added,
        name: freeName(added.name, (name) => attributes.some((other) => other.name === name)),
      });
  }
}

function givenPart(given: PartConfig, index: number, draft: Draft): PartRead | undefined {
  const at = ['reads', index];
  const operation = givenOperation(given, at, draft);
  const call = operation && givenCall(operation, at, draft);
  if (!operation || !call) return undefined;
  const { schema: answer, foreign } = answerOf(operation);
  if (foreign)
    return refuse(draft, at, `binds ${label(operation)}, which answers only ${foreign.join(', ')}, and no JSON.`);
  if (given.envelope) requireProperty(draft, [...at, 'envelope'], given.envelope, [answer], 'the answer');
  const { into: written } = given;
  const into = written && (draft.attributes.find(({ name, role }) => name === written && !role)?.key ?? written);
  if (into === 'id' || (into !== undefined && into === draft.identifier?.path?.[0]))
    return refuse(draft, [...at, 'into'], "would overwrite the object's id.");
  const isHeldAlone = into !== undefined && answer?.properties.size === 1 && answer.properties.has(into);
  const inferred = isHeldAlone
    ? [into]
    : answer?.type === 'array'
      ? []
      : unwrapResponse(answer, undefined, thingOf({ shape: shapeOf(operation.path) })).envelope;
  const envelope =
    given.envelope === undefined ? (inferred.includes(0) ? [] : inferred) : parsePropertyPath(given.envelope);
  const content = schemaAt(answer, envelope);
  if (into === undefined && !isStructured(content))
    return refuse(draft, at, `needs "into": the spec lists no properties for the answer of ${label(operation)}.`);
  const isNew = ([key]: [string, Schema]): boolean =>
    key !== 'id' && schemaAt(draft.views.read, [key])?.flag('writeOnly') !== false;
  const properties: [string, Schema | undefined][] =
    into === undefined ? [...(content?.flattened.properties ?? [])].filter(isNew) : [[into, content]];
  if (properties.length === 0)
    return refuse(draft, at, `needs "into": the object already has every property that ${label(operation)} answers.`);
  adopt(properties, draft);
  return compact({
    kind: 'part',
    call: compact({ ...call, envelope: nonEmpty(envelope) }),
    into,
    keys: into === undefined ? properties.map(([key]) => key) : undefined,
  });
}

/** An argument that the object's own read lacks can often be read where it is changed. */
function partFor({ operation, attributes, fields }: PlannedChange, draft: Draft): PartRead | undefined {
  const read = draft.context.endpoints.find(shapeOf(operation.path), 'GET');
  const answer = read && answerOf(read).schema;
  const body = operation.body.find(({ schema }) => schema)?.schema;
  const unread = fields.flatMap(({ attribute: name, keys }) => {
    const attribute = draft.attributes.find(
      (own) => own.name === name && own.unreturned && !own.sensitive && attributes.includes(name),
    );
    const [shown, sent] = [schemaAt(answer, keys), schemaAt(body, keys)];
    const isSame =
      shown?.type !== undefined &&
      shown.type === sent?.type &&
      shown.items?.type === sent.items?.type &&
      !shown.flag('writeOnly');
    return attribute && isSame && (keys.length === 0 || String(keys) === attribute.key)
      ? [{ attribute, isWhole: keys.length === 0 }]
      : [];
  });
  // A list that comes in pages would be read only in part.
  const call =
    read && unread.length > 0 && Object.keys(pagingOf(read, undefined)).length === 0
      ? inferredCall(read, draft)
      : undefined;
  if (!call) return undefined;
  for (const { attribute } of unread)
    replaceAttribute(draft, attribute.name, { unreturned: undefined, readFrom: [attribute.key] });
  const keys = unread.map(({ attribute }) => attribute.key);
  return unread[0]?.isWhole
    ? { kind: 'part', call, into: keys[0], inferred: true }
    : { kind: 'part', call, keys, inferred: true };
}

export function givenParts(draft: Draft): PartRead[] {
  return (draft.group.config.reads || []).flatMap((entry, index) => givenPart(entry, index, draft) ?? []);
}

export function inferredParts(draft: Draft, changes: PlannedChange[]): PartRead[] {
  return draft.group.config.reads === false ? [] : changes.flatMap((change) => partFor(change, draft) ?? []);
}

/** Says where the arguments are read that come back under another name, and checks what the config says of that. */
export function findOtherNames(draft: Draft, parts: PartRead[]): void {
  const { attributes, views, group } = draft;
  const added = parts.flatMap(({ into, keys = [] }) => into ?? keys);
  for (const [written, { read_from: from }] of Object.entries(group.config.attributes ?? {})) {
    if (from === undefined) continue;
    const at = ['attributes', written, 'read_from'];
    const holder = attributes.find(
      ({ name, key }) =>
        written.includes('.') && [name, snakeCase(key)].includes(snakeCase(written.replace(/\..*/s, ''))),
    );
    if (holder && holder.type.kind !== 'object')
      refuse(draft, at, 'is inside a list or a map, whose items cannot be read from elsewhere.');
    else if (!added.includes(from.replace(/\..*/s, ''))) requireProperty(draft, at, from, [views.read], 'the object');
  }
  const isOutput = (own: string): boolean => attributes.some(({ key, mode }) => key === own && mode === 'computed');
  for (const attribute of [...attributes]) {
    const { name, mode, role, type, unreturned, sensitive, forceNew } = attribute;
    // A wrong guess would plan to replace the object.
    const mayGuess =
      unreturned &&
      mode !== 'computed' &&
      !role &&
      !sensitive &&
      !forceNew &&
      isPrimitive(type) &&
      group.config.reads !== false;
    const readFrom = mayGuess ? readFromOf(attribute, views.read, isOutput) : undefined;
    if (readFrom) replaceAttribute(draft, name, { readFrom, unreturned: undefined });
  }
}
