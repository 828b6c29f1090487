import type { Attribute, ValueType } from '../../model/index.ts';

const STRING: ValueType = { kind: 'string' };

export function providerArgument(name: string, description: string, traits: Partial<Attribute> = {}): Attribute {
  return { name, key: name, type: STRING, mode: 'optional', description, ...traits };
}

export const ENDPOINT = providerArgument(
  'endpoint',
  "The API's base URL, base path included. Replaces every host that the spec names.",
);

export const BASIC_ARGUMENTS = [
  providerArgument('username', 'The user for HTTP basic authentication.'),
  providerArgument('password', 'The password for HTTP basic authentication.', { sensitive: true }),
];

export const LOGIN_ARGUMENTS = [
  providerArgument('username', 'The user to log in as.'),
  providerArgument('password', 'The password to log in with.', { sensitive: true }),
];

export const OAUTH_ARGUMENTS = [
  providerArgument('client_id', 'The OAuth 2 client.'),
  providerArgument('client_secret', "The OAuth 2 client's secret.", { sensitive: true }),
  providerArgument('token_url', "Where to exchange the client's credentials for a token. Replaces the spec's."),
];

export const TRANSPORT_ARGUMENTS = [
  providerArgument('headers', 'Further headers for every request.', {
    type: { kind: 'map', element: STRING },
    sensitive: true,
  }),
  providerArgument('insecure', "Turns off the check of the API's certificate.", { type: { kind: 'bool' } }),
  providerArgument(
    'ca_certificate',
    'A certificate authority to trust beside the usual ones: PEM text, or the path of a PEM file.',
  ),
  providerArgument('client_certificate', 'A certificate for mutual TLS: PEM text, or the path of a PEM file.'),
  providerArgument('client_key', 'The key of `client_certificate`: PEM text, or the path of a PEM file.', {
    sensitive: true,
  }),
  providerArgument('max_retries', 'How often a failed call is tried again.', {
    type: { kind: 'number', integer: true, minimum: 0 },
    default: 6,
  }),
  providerArgument(
    'request_timeout',
    'How long a call may go without an answer before it counts as failed. Default: `60s`, and for a create its whole timeout.',
  ),
  providerArgument('max_response_mb', 'The largest response that is read, in MiB.', {
    type: { kind: 'number', integer: true, minimum: 1 },
    default: 64,
  }),
];

export const REQUESTS_PER_SECOND = providerArgument(
  'requests_per_second',
  "The most calls that are made in a second, such as `2` or `0.5`. Default: as many as the API's answers allow.",
  { type: { kind: 'number', minimum: 0.001 } },
);

export const LIST_REFRESH = providerArgument(
  'list_refresh',
  "Whether a collection's list may show that its objects are unchanged, which spares a call for each.",
  { type: { kind: 'bool' }, default: true },
);

export const ALWAYS_READ_BACK = providerArgument(
  'always_read_back',
  'Reads each object around each write, even where that seems to prove nothing.',
  { type: { kind: 'bool' }, default: false },
);

/** Terraform's own in a provider block, and our `endpoints` block. */
export const RESERVED_ARGUMENTS = [
  'alias',
  'version',
  'source',
  'count',
  'for_each',
  'depends_on',
  'lifecycle',
  'locals',
  'endpoints',
];
