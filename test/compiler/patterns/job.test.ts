import { expect, test } from 'vitest';
import {
  answers,
  compileClean,
  crud,
  list,
  object,
  openapi,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const job = object({ id: string, status: string, progress: string });
const reader = (path, schema = job) => ({ [path]: { get: answers(schema) } });
const jobs = reader('/jobs/{job}');

test.each([
  ['an id', answers(object({ job_id: string }), 202), jobs, { from: [['job_id']], read: { path: '/jobs/{job}' } }],
  [
    'a header',
    answers(undefined, 202, { headers: { 'X-Task-Id': { schema: string } } }),
    reader('/tasks/{id}'),
    { header: 'x-task-id' },
  ],
  ['the answer itself', answers(job, 202), reader('/operations/{id}'), { from: [['id']] }],
  [
    'jobs beside the object',
    answers(object({ thing: thing(), action: job, next_actions: list(job) }), 201),
    {
      ...reader('/actions/{id}', object({ action: job })),
      ...reader('/things/{id}/actions/{action}'),
      ...reader('/others/{id}/actions/{action}'),
    },
    {
      from: [
        ['action', 'id'],
        ['next_actions', 'id'],
      ],
      read: { path: '/actions/{id}', envelope: ['action'] },
    },
  ],
  [
    'one below the object',
    answers(object({ taskId: string }), 202),
    reader('/things/{id}/tasks/{task}'),
    { read: { pathAttributes: ['id', '(job)'] } },
  ],
  ['one that the spec has no GET for', answers(object({ job_id: string }), 202), {}, undefined],
  ['one with no status', answers(object({ job_id: string }), 202), reader('/jobs/{id}', thing()), undefined],
  ['one of another kind', answers(object({ task_id: string }), 202), jobs, undefined],
  ['one below another thing', answers(object({ job_id: string }), 202), reader('/others/{id}/jobs/{job}'), undefined],
  [
    'a task on a to-do list',
    answers(object({ task_id: string }), 201),
    { '/tasks/{id}': { get: answers(job), put: { ...takes(job), ...answers(job) } } },
    undefined,
  ],
])('%s', async (_, post, paths, wanted) => {
  const [wait] = (await resourceOf({ ...crud('/things', thing(), { post }), ...paths })).steps.create[0].waits;
  if (wanted) expect(wait).toMatchObject(wanted);
  else expect(wait).toEqual({ kind: 'job' });
});

test("an object's own reference to a job is not one to wait for", async () => {
  const { steps } = await resourceOf({ ...crud('/things', thing({ name: string, job_id: string })), ...jobs });
  expect(steps.create[0].waits[0]).toEqual({ kind: 'job' });
});

test.each([
  ['names only a job', answers(object({ job_id: string }), 202), '/things'],
  ['is the job', answers(job, 202), '/things'],
  ['has the object beside the job', answers(object({ thing: thing(), job }), 202), undefined],
  ['is the object', answers(thing(), 202), undefined],
])('the list is searched only where it may be needed: the answer %s', async (_, post, path) => {
  const { model, findings } = await compileClean(openapi({ ...crud('/things', thing(), { post }), ...jobs }));
  expect(findings).toEqual([]);
  expect(model.resources[0].steps.create[0].search?.path).toBe(path);
});
