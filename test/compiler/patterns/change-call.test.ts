import { expect, test } from 'vitest';
import {
  answers,
  boolean,
  crud,
  integer,
  list,
  object,
  oneOf,
  parameter,
  resourceOf,
  string,
  takes,
  thing,
  x,
} from '../../support/specs.ts';

const rules = list(object({ port: integer }));
const inputs = {
  name: string,
  size: integer,
  region: string,
  server_type: string,
  password: string,
  rules,
  algorithm: object({ type: string }),
};
const write = (method, schema, rest = {}) => ({ [method]: { ...takes(schema), ...answers(undefined, 204), ...rest } });
const post = (properties, required, rest) => write('post', object(properties, required), rest);
const action = (type, properties) => object({ type: oneOf(type), ...properties }, ['type']);

/** Each call as its attributes, and its body with `$` before an attribute's value and `<` before its old one. */
async function changesWith(below, properties = inputs, config = {}) {
  const paths = Object.fromEntries(Object.entries(below).map(([path, item]) => [`/things/{id}${path}`, item]));
  const { steps, schema } = await resourceOf(
    { ...crud('/things', thing(properties), { put: false }), ...paths },
    config,
  );
  const changes = steps.update.filter(({ kind }) => kind === 'change');
  const kept = schema.attributes
    .filter(({ mode, forceNew, role }) => mode !== 'computed' && !forceNew && !role)
    .map(({ name }) => name);
  expect(kept).toEqual(changes.flatMap(({ attributes }) => attributes).sort());
  return changes.map(({ attributes, fields, body }) => [
    String(attributes),
    {
      ...body,
      ...Object.fromEntries(
        fields.map(({ keys, attribute, former }) => [keys.join('.'), (former ? '<' : '$') + attribute]),
      ),
    },
  ]);
}

test.each([
  ['resize', { '/resize': post({ size: integer, region: string }) }, [['size', { size: '$size' }]]],
  ['a verb after a colon', { ':rename': post({ newName: string }) }, [['name', { newName: '$name' }]]],
  ['set_rules under actions', { '/actions/set_rules': post({ rules }) }, [['rules', { rules: '$rules' }]]],
  [
    'a required flag is off',
    { '/actions/change_type': post({ server_type: string, grow_disk: boolean }, ['grow_disk']) },
    [['server_type', { grow_disk: false, server_type: '$server_type' }]],
  ],
  [
    'a required argument is carried',
    { '/resize': post({ size: integer, region: string }, ['region']) },
    [['size', { size: '$size', region: '$region' }]],
  ],
  [
    'a PUT of one property',
    { '/password': write('put', object({ old_password: string, new_password: string })) },
    [['password', { new_password: '$password', old_password: '<password' }]],
  ],
  [
    'a body that is the value',
    { '/rules': write('put', rules), '/change_algorithm': post({ type: string }) },
    [
      ['algorithm', { '': '$algorithm' }],
      ['rules', { '': '$rules' }],
    ],
  ],
  [
    'an actions call with variants',
    {
      '/actions': write('post', {
        oneOf: [
          action('reboot'),
          action('resize', { size: integer }),
          action('rename', { name: string }),
          action('snapshot', { name: string }),
        ],
      }),
    },
    [
      ['size', { type: 'resize', size: '$size' }],
      ['name', { type: 'rename', name: '$name' }],
    ],
  ],
  [
    'an actions call without',
    { '/actions': post({ type: oneOf('reboot', 'resize', 'rename'), size: integer, name: string }) },
    [
      ['size', { type: 'resize', size: '$size' }],
      ['name', { type: 'rename', name: '$name' }],
    ],
  ],
  [
    'the call that names it wins',
    { '/update': post({ name: string }), '/set_name': post({ name: string }) },
    [['name', { name: '$name' }]],
  ],
  ['two alike get neither', { '/update': post({ name: string }), '/edit': post({ name: string }) }, []],
  [
    'clone and rebuild change nothing in place',
    { '/clone': post({ name: string }), '/rebuild': post({ server_type: string }) },
    [],
  ],
  ['a POST to a noun adds', { '/rules': post({ rules }) }, []],
  ['so does a PUT that says so', { '/rules': write('put', object({ rules }), { summary: 'Add rules' }) }, []],
  ['a transfer of something else', { '/transfer': post({ size: integer }) }, []],
  ['another type', { '/resize': post({ size: string }) }, []],
  ['a required property that nothing fills', { '/resize': post({ size: integer, reason: string }, ['reason']) }, []],
  [
    'a required parameter that nothing fills',
    { '/resize': post({ size: integer }, [], { parameters: [parameter('X-Otp', 'header', { required: true })] }) },
    [],
  ],
])('%s', async (_, below, wanted) => expect(await changesWith(below)).toEqual(wanted));

test('what is said to replace the object still does', async () => {
  const resize = { '/resize': post({ size: integer }) };
  expect(await changesWith(resize, { size: { ...integer, ...x({ 'force-new': true }) } })).toEqual([]);
  expect(await changesWith(resize, inputs, { resources: { things: { updates: false } } })).toEqual([]);
});
