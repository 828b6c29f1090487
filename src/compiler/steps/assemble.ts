import type {
  ChangeCall,
  FixedCall,
  Json,
  JsonPath,
  MainCall,
  Operation,
  Operations,
  Polling,
  StatusWait,
  Steps,
  Wait,
} from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import { compact, nonEmpty } from '../compact.ts';
import { editionHas } from '../editions.ts';
import { bodyShapeOf } from '../operations/media.ts';
import { resetOf, stopBeforeDelete } from '../patterns/before-delete.ts';
import type { PlannedChange } from './changes.ts';
import { planChanges } from './changes.ts';
import type { Draft } from './draft.ts';
import { callsBelow, refuse, requireProperty } from './draft.ts';
import { jobWaits, searchOf } from './jobs.ts';
import { findOtherNames, givenParts, inferredParts } from './parts.ts';
import { givenCall, givenOperation, inferredCall } from './side-call.ts';
import { statusesOfResource } from './statuses.ts';
import { waiveMask, withVersion } from './supplied.ts';

type Write = [operation: ApiOperation, call: Operation];

interface PlannedCall extends Omit<FixedCall, 'waits'> {
  operation: ApiOperation;
  until?: string[];
}

function givenCalls(key: 'after_create' | 'before_delete', draft: Draft): PlannedCall[] {
  return (draft.group.config[key] || []).flatMap((given, index): PlannedCall[] => {
    const operation = givenOperation(given, [key, index], draft);
    const call = operation && givenCall(operation, [key, index], draft);
    if (!operation || !call) return [];
    const body = given.body ?? emptyBodyOf(operation);
    const shaped = body === undefined ? call : { ...call, body: bodyShapeOf(operation) };
    return [
      compact({
        kind: 'call',
        operation,
        call: shaped,
        body,
        tolerated: given.tolerate,
        until: given.until?.map(String),
      }),
    ];
  });
}

function emptyBodyOf({ body }: ApiOperation): Json | undefined {
  return body.length > 0 ? {} : undefined;
}

function plainCall(operation: ApiOperation | undefined, draft: Draft): PlannedCall | undefined {
  const call = operation && inferredCall(operation, draft);
  const body = operation && emptyBodyOf(operation);
  return (
    operation &&
    call &&
    compact({ kind: 'call', operation, call: body ? { ...call, body: bodyShapeOf(operation) } : call, body })
  );
}

function callsBeforeDelete(draft: Draft): PlannedCall[] {
  const { config, operations } = draft.group;
  if (config.before_delete && !draft.operations.delete)
    refuse(draft, ['before_delete'], 'has no delete to come before. Bind "delete".');
  if (config.before_delete !== undefined || !operations.delete) return givenCalls('before_delete', draft);
  const stop = plainCall(stopBeforeDelete(operations.delete, callsBelow(draft)), draft);
  // The object may be stopped already, and the delete's own answer will tell.
  return stop ? [{ ...stop, tolerated: [400, 409, 422] }] : [];
}

/** A resource's steps, with its main calls as those complete them. `marked` is the status that the extensions poll. */
export function assembleSteps(draft: Draft, marked: JsonPath | undefined): { operations: Operations; steps: Steps } {
  const { group, exchanges, views, context } = draft;
  const { config } = group;
  const given = givenParts(draft);
  const changes = planChanges(draft);
  const parts = [...given, ...inferredParts(draft, changes)];
  findOtherNames(draft, parts);
  waiveMask(draft);
  if (config.version && config.version.from !== undefined)
    requireProperty(draft, ['version', 'from'], config.version.from, [views.read], 'the object');
  const mayReset =
    group.singleton && !exchanges.delete && config.delete !== false && editionHas(context.config, 'resetsOnDestroy');
  const reset = mayReset ? plainCall(resetOf(callsBelow(draft)), draft) : undefined;
  const [after, before] = [givenCalls('after_create', draft), callsBeforeDelete(draft)];
  const writes = [exchanges.create, exchanges.update, exchanges.delete, ...changes, ...after, ...before].flatMap(
    (write) => write?.operation ?? [],
  );
  const jobsOf = jobWaits(draft, writes);
  const { final, between } = statusesOfResource(draft, marked);

  // What the extensions declare for a status code comes first.
  const wait = (kind: StatusWait['kind'], call: Operation | undefined, polling: Polling | undefined): StatusWait =>
    compact({
      kind,
      polling: nonEmpty([...(config.wait === false ? [] : (call?.polling ?? [])), ...(polling ? [polling] : [])]),
    });
  const waitsOf = ([operation, call]: Write, kind: StatusWait['kind'], polling: Polling | undefined): Wait[] => [
    ...jobsOf(operation),
    wait(kind, call, polling),
  ];
  const idle = (polling: Polling | undefined): StatusWait[] => (polling ? [wait('idle', undefined, polling)] : []);
  // Without a busy status to look for, a read before each delete would prove little.
  const known = between && (!between.inferred || between.pending.length > 0) ? between : undefined;
  const changing = ({ operation, ...step }: PlannedChange, polling: Polling | undefined): ChangeCall => {
    const call = withVersion(step.call, operation, operation.body[0]?.schema, false, draft);
    return { ...step, call, waits: waitsOf([operation, call], 'settled', polling) };
  };
  const calling = (
    { operation, until, ...step }: PlannedCall,
    key: string,
    index: number,
    polling: Polling | undefined,
  ): FixedCall => {
    const status = between?.status ?? marked;
    if (until && !status)
      refuse(draft, [key, index, 'until'], 'needs a status to look at. Name it with "wait.property".');
    const goal =
      until &&
      compact<Polling>({
        on: ['2XX', 'default'],
        status,
        pending: between?.pending ?? [],
        completed: until,
        failed: between?.failed,
        others: 'doubt',
      });
    const call = withVersion(step.call, operation, undefined, false, draft);
    const waits =
      goal || key === 'after_create'
        ? waitsOf([operation, call], 'settled', goal ?? polling)
        : [...jobsOf(operation), ...idle(between)];
    return { ...step, call, waits };
  };

  const main = (kind: 'update' | 'delete'): Write | undefined => {
    const [exchange, call] = [exchanges[kind], draft.operations[kind]];
    return (
      exchange &&
      call && [exchange.operation, withVersion(call, exchange.operation, exchange.request?.schema, true, draft)]
    );
  };
  const [update, remove = reset && ([reset.operation, reset.call] satisfies Write)] = [main('update'), main('delete')];
  const updating = (polling: Polling | undefined): MainCall[] =>
    update ? [{ kind: 'update', waits: waitsOf(update, 'settled', polling) }] : [];
  const create: Write = [exchanges.create.operation, draft.operations.create];
  const early = after.length > 0 ? between : final;
  const creating = compact<MainCall>({
    kind: 'create',
    waits: waitsOf(create, 'settled', early),
    search: searchOf(draft, jobsOf(create[0])),
  });
  const late = changes.filter(({ attributes }) =>
    draft.attributes.some(({ name, only }) => attributes.includes(name) && (only === 'aside' || only === 'update')),
  );
  const body = (config.delete ? config.delete.body : undefined) ?? reset?.body;
  // A setting that is put back still reads.
  const stays =
    remove && remove[1].method !== 'DELETE' && (group.singleton || (body !== undefined && remove[1].method !== 'POST'));
  const deleting =
    remove &&
    compact<MainCall>({
      kind: 'delete',
      body,
      waits: stays ? [...jobsOf(remove[0]), ...idle(known)] : waitsOf(remove, 'gone', final),
    });

  const steps: Steps = {
    create: [
      creating,
      ...updating(early),
      ...late.map((change) => changing(change, early)),
      ...after.map((call, index) => calling(call, 'after_create', index, index === after.length - 1 ? final : between)),
      ...parts,
    ],
    read: [{ kind: 'read' }, ...parts],
    update: [
      { kind: 'read' },
      ...idle(between),
      ...parts,
      ...updating(final),
      ...changes.map((change) => changing(change, final)),
      ...parts,
    ],
    delete: deleting
      ? [...idle(known), ...before.map((call, index) => calling(call, 'before_delete', index, between)), deleting]
      : [],
  };
  const summarised = (call: Operation, step: MainCall | undefined): Operation =>
    compact({ ...call, polling: step?.waits.find((own) => own.kind !== 'job')?.polling });
  const operations = compact({
    create: summarised(create[1], creating),
    read: draft.operations.read,
    update: update && summarised(update[1], updating(final)[0]),
    delete: remove && summarised(remove[1], deleting),
  });
  return { operations, steps };
}
