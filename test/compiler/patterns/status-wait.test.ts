import { expect, test } from 'vitest';
import { crud, object, oneOf, readOnly, resourceOf, string, thing } from '../../support/specs.ts';

const status = (...values) => ({ status: readOnly(oneOf(...values)) });

test.each([
  [
    'a busy status',
    'things',
    status('creating', 'online', 'error'),
    { status: ['status'], pending: ['creating'], failed: ['error'] },
  ],
  [
    'one that is nested',
    'things',
    { status: readOnly(object({ state: oneOf('provisioning', 'running') })) },
    { status: ['status', 'state'] },
  ],
  [
    'the busier of two',
    'things',
    { ...status('pending', 'ready'), provisioningState: readOnly(oneOf('Updating', 'Succeeded')) },
    { status: ['provisioningState'] },
  ],
  [
    "one with the thing's name",
    'things',
    { thing_state: readOnly(oneOf('building', 'built')) },
    { pending: ['building'] },
  ],
  [
    'one that is only described',
    'things',
    { state: readOnly({ ...string, description: 'One of `creating` or `ready`.' }) },
    { pending: ['creating'] },
  ],
  ['one that is not described at all', 'things', { status: readOnly() }, { pending: [], completed: [] }],
  [
    'one that the spec does not mark as read-only',
    'things',
    { status: oneOf('creating', 'pending', 'ready') },
    { pending: ['creating'], completed: ['pending', 'ready'] },
  ],
  ["a machine's `new`", 'things', status('new', 'active', 'off'), { pending: [], likely: ['new'] }],
  [
    "a person's step beside a machine's",
    'things',
    status('creating', 'pending_approval', 'active'),
    { pending: ['creating'], completed: ['pending_approval', 'active'] },
  ],
  [
    'bare verbs beside a busy status',
    'things',
    status('ACTIVE', 'BUILD', 'MIGRATING', 'FAULTY'),
    { pending: ['MIGRATING', 'BUILD'], failed: ['FAULTY'] },
  ],
  [
    'the outcome of the last write',
    'things',
    status('Accepted', 'Creating', 'Succeeded', 'Canceled'),
    { pending: ['Creating', 'Accepted'], failed: ['Canceled'] },
  ],
  ['`accepted` alone', 'things', status('pending', 'accepted', 'active'), undefined],
  ['`pending` beside a decision', 'things', status('pending', 'approved', 'failed'), undefined],
  ['`pending` of a member', 'members', status('pending', 'active'), undefined],
  [
    '`pending` until someone accepts',
    'things',
    { status: readOnly({ ...oneOf('pending', 'active'), description: 'Pending until the owner accepts.' }) },
    undefined,
  ],
  ['`pending` until its time comes', 'things', status('pending', 'active', 'expired'), undefined],
  [
    '`pending` until a time that the user chooses',
    'things',
    { ...status('pending', 'running', 'completed', 'failed'), scheduledAt: string },
    undefined,
  ],
  [
    'a time that the API notes',
    'things',
    { ...status('pending', 'completed'), scheduledAt: readOnly() },
    { likely: ['pending'] },
  ],
  ['work whose result expires', 'things', status('pending', 'complete', 'expired'), { likely: ['pending'] }],
  [
    'work that may fail, and expires',
    'things',
    status('pending', 'active', 'failed', 'expired'),
    { likely: ['pending'] },
  ],
  [
    'a busy status of something that starts later',
    'things',
    { ...status('creating', 'pending', 'active'), starts_at: string },
    { pending: ['creating'], completed: ['pending', 'active'] },
  ],
  ['health', 'things', status('pending', 'up', 'down', 'error'), undefined],
  ['only settled statuses', 'things', status('enabled', 'disabled'), undefined],
  ["another thing's status", 'things', { backup_status: readOnly(oneOf('creating', 'done')) }, undefined],
  ['the state in an address', 'things', { state: string }, undefined],
])('%s', async (_, name, properties, wanted) => {
  const { steps } = await resourceOf(crud(`/${name}`, thing({ name: string, ...properties })));
  expect({ polling: steps.create[0].waits.at(-1).polling?.[0] }).toMatchObject({ polling: wanted });
});

test('`wait: false` leaves no status to wait for in any operation', async () => {
  const paths = crud('/things', thing({ name: string, ...status('creating', 'online') }));
  const waited = async (config) => JSON.stringify((await resourceOf(paths, config)).steps).includes('creating');
  expect([await waited({}), await waited({ resources: { things: { wait: false } } })]).toEqual([true, false]);
});
