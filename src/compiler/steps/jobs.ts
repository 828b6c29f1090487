import { JOB_ID, type JobWait, type JsonPath, type Operation } from '../../model/index.ts';
import type { Api, ApiOperation } from '../../spec/api.ts';
import { compact, nonEmpty, when } from '../compact.ts';
import { placeInConfig } from '../config/load.ts';
import type { JobConfig } from '../config/steps.ts';
import { thingOf } from '../discovery/group.ts';
import { editionHas } from '../editions.ts';
import { suggestion } from '../names.ts';
import { answerOf, hasLocation, succeedsOnlyWith, successResponses } from '../operations/media.ts';
import { pagingOf } from '../operations/paging.ts';
import { keysOf, parsePropertyPath, schemaAt, takesAt } from '../operations/property-path.ts';
import { envelopeOf } from '../patterns/envelope.ts';
import { type JobReader, jobOf, jobReadersIn, linksToJob } from '../patterns/job.ts';
import { unwrapList } from '../patterns/list.ts';
import { answersObject } from '../resources/messages.ts';
import { assumption } from '../rules/assumption.ts';
import { type Draft, mayHave, refuse, requireProperty } from './draft.ts';
import { givenCall, givenOperation, inferredCall } from './side-call.ts';

function givenJob(given: JobConfig, draft: Draft, writes: ApiOperation[]): JobWait {
  const pathOf = (written: string | undefined): JsonPath | undefined =>
    written === undefined ? undefined : parsePropertyPath(written);
  const operation = given.path === undefined ? undefined : givenOperation({ path: given.path }, ['job', 'path'], draft);
  const read = operation && givenCall(operation, ['job', 'path'], draft, { readsJob: true });
  const { schema: answer } = operation ? answerOf(operation) : {};
  const job = envelopeOf(answer, undefined, 'job').value;
  if (read && !read.pathAttributes.includes(JOB_ID) && !read.parameters?.some(({ attribute }) => attribute === JOB_ID))
    refuse(draft, ['job', 'path'], `binds ${read.path}, which has no parameter for the job's id.`);
  for (const key of ['property', 'message_from', 'result_from'] as const) {
    const written = given[key];
    if (written !== undefined) requireProperty(draft, ['job', key], written, [answer, job.schema], 'the job');
  }
  const from = pathOf(given.id_from);
  const answers = writes
    .flatMap(successResponses)
    .flatMap(({ status, content }) =>
      content.length > 0 ? content.map(({ schema }) => schema) : status === '202' ? [undefined] : [],
    );
  // Specs often leave jobs out, so it may be there all the same.
  if (from && !answers.some((own) => mayHave(own, from))) {
    const { name } = draft.group;
    const known = answers.flatMap((own) => [...(own?.flattened.properties.keys() ?? [])]);
    const message = `"resources.${name}.job.id_from" names ${given.id_from}, which the spec lists in the answer to no write. It is taken to be there.${suggestion(String(given.id_from), known)}`;
    draft.context.findings.add(
      assumption,
      placeInConfig(draft.context, 'resources', name, 'job', 'id_from'),
      message,
      'Correct it, or add it to the spec with an overlay.',
    );
  }
  return compact({
    kind: 'job',
    from: from && [from],
    header: given.header?.toLowerCase(),
    read: read && compact({ ...read, envelope: nonEmpty(job.envelope) }),
    status: pathOf(given.property),
    completed: given.until?.map(String),
    failed: given.failed?.map(String),
    message: pathOf(given.message_from),
    result: pathOf(given.result_from),
  });
}

/** Gives the wait for the job of each of a resource's `writes`. What the config says of jobs comes before what is inferred. */
export function jobWaits(draft: Draft, writes: ApiOperation[]): (write: ApiOperation) => JobWait[] {
  const { group, views, exchanges, context } = draft;
  const { job: given } = group.config;
  if (given === false) return () => [];
  const said = given && givenJob(given, draft, writes);
  let usable: JobReader[] | undefined;
  const readers = (): JobReader[] => {
    usable ??= jobReadersIn(context.endpoints).filter(({ operation }) =>
      inferredCall(operation, draft, { readsJob: true }),
    );
    return usable;
  };
  return (write) => {
    const proposal = jobOf(write, {
      object: views.read,
      read: exchanges.read.operation,
      thing: thingOf(group),
      readers,
    });
    const found = said?.read ? undefined : draft.inferences.take(proposal);
    const read = found && inferredCall(found.reader.operation, draft, { readsJob: true });
    if (!found || !read) return [compact({ kind: 'job', isLinked: when(linksToJob(write)), ...said })];
    const inferred = {
      from: nonEmpty(found.from),
      header: found.header,
      read: compact({ ...read, envelope: nonEmpty(found.reader.job.envelope) }),
    };
    return [compact({ kind: 'job', ...inferred, inferred: when(!said), ...said })];
  };
}

export function isDeferred(write: ApiOperation, job: JobWait | undefined): boolean {
  return (job?.from ?? job?.header) !== undefined || successResponses(write).some(({ status }) => status === '202');
}

/** Whether the create answers with a job, a list or the parent. */
export function isIndirect({ group, exchanges }: Draft): boolean {
  return group.isLate === true && keysOf(exchanges.create.response.schema).length > 0 && !answersObject(exchanges);
}

const describing = new WeakMap<Api, boolean>();

/** Whether a spec describes the answers to most of its POSTs, so that it means something by describing none. */
function describesAnswers(api: Api): boolean {
  if (!describing.has(api)) {
    const posts = api.operations.filter(({ method }) => method === 'POST');
    const described = posts.filter((post) => answerOf(post).schema?.type !== undefined);
    describing.set(api, described.length * 2 > posts.length);
  }
  return describing.get(api) === true;
}

/** Whether neither the answer to a create nor a Location header has room for an id, going by the spec. */
function isIdUntold({ exchanges: { create }, views, identifier, context }: Draft): boolean {
  const { schema } = answerOf(create.operation);
  const isSent =
    identifier?.path !== undefined && takesAt(views.create, identifier.path) && String(identifier.path) !== 'id';
  const mayTell = [schema, create.response.schema]
    .flatMap(keysOf)
    .some((key) => /id$|link|href|ur[il]$|location/i.test(key));
  const isEmpty = succeedsOnlyWith(create.operation, '204') || (!schema?.type && describesAnswers(context.api));
  return (schema?.type === 'object' || isEmpty) && !hasLocation(create.operation) && !isSent && !mayTell;
}

/** The list in which to look for a new object, where the answer to its create may not say which it is. */
export function listToSearch(draft: Draft, job: JobWait | undefined): Operation | undefined {
  const { group, exchanges, views, identifier, operations } = draft;
  const { list } = group.operations;
  const { operation, response } = exchanges.create;
  const path = identifier?.path ?? ['id'];
  const isChosen =
    operations.create.pathAttributes.includes(identifier?.attribute ?? 'id') ||
    (takesAt(views.create, path) && views.create?.required.has(String(path)));
  if (!list || !identifier || isChosen || job?.result || group.config.id_from !== undefined) return undefined;
  const isElsewhere = isIndirect(draft);
  // Without a search, such an object would be made and then lost.
  const isUntold = editionHas(draft.context.config, 'looksFurther') && isIdUntold(draft);
  const holdsId =
    !isElsewhere && (schemaAt(response.schema, path) !== undefined || identifier.createdPath !== undefined);
  const isJobs = job?.from?.some((from) => String(from) === String([...response.envelope, ...path]));
  const isAlwaysDeferred = (job?.from ?? job?.header) !== undefined || succeedsOnlyWith(operation, '202');
  const repeatsRequest = [...(views.create?.flattened.properties.keys() ?? [])].some((key) =>
    schemaAt(response.schema, [key]),
  );
  if (
    operation.responses.length === 0 ||
    (isAlwaysDeferred
      ? holdsId && repeatsRequest && !isJobs
      : holdsId || !(exchanges.read.isList || isElsewhere || isUntold))
  )
    return undefined;
  if (exchanges.read.isList) return operations.read;
  const items = unwrapList(answerOf(list).schema, thingOf(group), true);
  const call =
    items && schemaAt(items.schema, path)
      ? inferredCall(list, draft, { paging: pagingOf(list, undefined) })
      : undefined;
  return call && compact({ ...call, envelope: nonEmpty(items?.envelope ?? []) });
}
