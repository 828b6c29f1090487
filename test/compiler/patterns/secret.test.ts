import { expect, test } from 'vitest';
import { readsAsSecret } from '../../../src/compiler/patterns/secret.ts';
import {
  compileClean,
  crud,
  integer,
  list,
  map,
  object,
  openapi,
  parameter,
  readOnly,
  ref,
  string,
  thing,
  x,
} from '../../support/specs.ts';

test.each([
  ['password'],
  ['rootPassword'],
  ['password_confirmation'],
  ['client_secret'],
  ['secretAccessKey'],
  ['privatekey'],
  ['private_key_pem'],
  ['authtoken'],
  ['connectionString'],
  ['psk'],
  ['secret_base64'],
  ['apiKey2'],
  ['key', 'Shown only once.'],
  ['key', 'The API key, used to sign requests.'],
  ['value', 'Only returned when the token is created.'],
  ['url', 'Anyone who has it can post, so keep it secret.'],
  ['ssh_key', 'The PEM-encoded SSH private key.'],
  ['otp_seed', 'The TOTP secret.'],
  ['database_url', 'Connection URL, including the password.'],
  ['secret_key_base'],
  ['json', undefined, 'credentials'],
  ['key', undefined, 'api_keys'],
  ['value', undefined, 'secret'],
])('%s is a secret (%s, in %s)', (key, description, owner) => {
  expect(readsAsSecret({ key, owner, descriptions: [description] })).toBe(true);
});

test.each([
  ['public_key'],
  ['publishable_api_key'],
  ['key_name'],
  ['api_key_id'],
  ['secret_name', 'Shown only once.'],
  ['password_policy'],
  ['next_page_token'],
  ['idempotency_token'],
  ['bypass'],
  [`sha${'1'.repeat(64)}x`],
  ['work_authorization'],
  ['secret', 'The name of the secret that holds the certificate.'],
  ['key', 'The key of the label.'],
  ['owner', 'The user of the API key.'],
  ['key_path', 'The private key to read.'],
  ['key', 'The public key.', 'api_key'],
  ['key', undefined, 'ssh_key'],
  ['key', undefined, 'secret'],
  ['value', undefined, 'label'],
  ['frequency', 'The notice is displayed once per user.'],
])('%s is none (%s, in %s)', (key, description, owner) => {
  expect(readsAsSecret({ key, owner, descriptions: [description] })).toBe(false);
});

const hiddenIn = (attributes, above = '') =>
  attributes.flatMap(({ name, type, sensitive, role }) => [
    ...(sensitive && role !== 'writeOnly' ? [above + name] : []),
    ...hiddenIn(type.attributes ?? type.element?.attributes ?? [], `${above}${name}.`),
  ]);

const spec = openapi(
  crud(
    '/accounts/{api_key}/things',
    thing({
      token: { ...string, enum: ['a', 'b'] },
      max_token: integer,
      open_secret: { ...string, ...x({ sensitive: false }) },
      users: list(object({ name: string, password: string })),
      credentials: object({ user: string, secret: string }),
      secrets: map(string),
      pull_secrets_list: list(string),
      recovery_codes: readOnly(list(string)),
      tree: ref('Tree'),
    }),
    { get: { parameters: [parameter('signing_key', 'query', { required: true })] } },
  ),
  { schemas: { Tree: object({ child: ref('Tree'), passphrase: string }) } },
);

test('edition 2 hides secrets at any depth, with whatever free-form value holds one', async () => {
  const { model, findings } = await compileClean(spec, { edition: 2, recursion_depth: 1 });
  const inBody = ['credentials.secret', 'recovery_codes', 'secrets', 'tree.child', 'tree.passphrase', 'users.password'];
  expect(hiddenIn(model.resources[0].schema.attributes)).toEqual([...inBody, 'api_key', 'signing_key']);
  expect(model.dataSources.map(({ item }) => hiddenIn(item.attributes))).toEqual([inBody, inBody, inBody]);
  expect(findings.map(({ rule }) => rule)).not.toContain('unmarked-secret');
});

test('without an edition nothing is hidden by inference', async () => {
  const { model, findings } = await compileClean(spec);
  expect(hiddenIn(model.resources[0].schema.attributes)).toEqual([]);
  expect(findings.map(({ rule }) => rule)).toContain('unmarked-secret');
});

test('where the API knows an object by a secret, the id is hidden too', async () => {
  const { model } = await compileClean(
    openapi(crud('/uploads', object({ token: readOnly(), name: string }), { id: 'token' })),
    { edition: 2 },
  );
  expect(hiddenIn(model.resources[0].schema.attributes)).toEqual(['id', 'token']);
});
