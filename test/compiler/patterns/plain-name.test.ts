import { expect, test } from 'vitest';
import { answers, attributeOf, crud, LATEST, object, resourcesOf, string, takes, thing } from '../../support/specs.ts';

const setting = (path) => ({
  [path]: { get: answers(object({ a: string })), put: { ...takes(object({ a: string })), ...answers() } },
});

test.each([
  [crud('/nfs', thing(), { id: 'nfs_id' }), 'nfs', 'nf'],
  [crud('/sfs', thing(), { post: { summary: 'Create an SFS share' } }), 'sfs', 'sf'],
  [crud('/add-ons/saas'), 'saas', 'saa'],
  [crud('/cdns'), 'cdn', 'cdn'],
  [setting('/projects/default'), 'default_project', 'default'],
  [setting('/users/me'), 'current_user', 'me'],
  [crud('/v2/uptime/checks'), 'uptime_check', 'check'],
  [
    { ...crud('/projects'), ...crud('/projects/{id}/project_files', thing(), { id: 'file' }) },
    'project project_file',
    'project project_project_file',
  ],
  [crud('/api/v2/checks'), 'check', 'check'],
  [crud('/account/keys', thing(), { get: answers(object({ ssh_key: thing() })) }), 'ssh_key', 'key'],
  [
    { ...crud('/users/{id}/photos'), ...crud('/albums/{id}/photos') },
    'album_photo user_photo',
    'albums_photo users_photo',
  ],
])('%#: a name is mended', async (paths, latest, first) => {
  const namesIn = async (config) => Object.keys(await resourcesOf(paths, config)).join(' ');
  expect([await namesIn(LATEST), await namesIn({ naming: 'singular' })]).toEqual([latest, first]);
});

test('two words with one singular are told apart', async () => {
  expect(Object.keys(await resourcesOf({ ...crud('/people'), ...crud('/persons') }))).toEqual(['people', 'persons']);
});

test("a child's argument keeps its short name, or carries its state over to the mended one", async () => {
  const found = await resourcesOf({
    ...crud('/uptime/checks'),
    ...crud('/uptime/checks/{id}/alerts', thing(), { id: 'alert' }),
    ...crud('/saas'),
    ...crud('/saas/{id}/plans', thing(), { id: 'plan' }),
  });
  expect(found.uptime_check_alert.parents).toEqual([{ attribute: 'check_id', resource: 'uptime_check' }]);
  expect(attributeOf(found.saas_plan, 'saas_id').previousNames).toEqual(['saa_id']);
});

test('what is no resource gives way to a resource of the same words', async () => {
  const found = await resourcesOf({
    ...crud('/firms/{firm}/pensions', thing(), { id: 'date', put: false, delete: false }),
    ...crud('/firms/{firm}/pension', thing(), { id: 'name', post: false, list: false, put: answers(thing(), 201) }),
    ...crud('/firms/{firm}/pension/{name}/tags', thing(), { id: 'tag' }),
  });
  expect(Object.keys(found)).toEqual(['pension', 'pension_tag']);
  expect(found.pension_tag.parents).toEqual([{ attribute: 'pension_id', resource: 'pension' }]);
});
