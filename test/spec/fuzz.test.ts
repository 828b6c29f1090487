import fc from 'fast-check';
import yaml from 'js-yaml';
import { expect, test } from 'vitest';
import { analyseFrom } from '../../src/compiler/analyse.ts';
import { InputError } from '../../src/errors.ts';
import { parseDuration } from '../../src/model/index.ts';
import { fieldErrorsIn, messageIn, replyOf } from '../../src/provider/api/reply.ts';
import { idInUrl, pathOf } from '../../src/provider/api/url.ts';
import { parseImportId } from '../../src/provider/lifecycle/import.ts';
import { writePack } from '../../src/provider/pack-writer.ts';
import { parseJson, stringifyJson } from '../../src/provider/values/json.ts';
import { parseNumber } from '../../src/provider/values/number.ts';
import { loadSigningKey } from '../../src/release/sign.ts';
import { renderDocs } from '../../src/report/docs.ts';
import { FORMATS } from '../../src/report/formats.ts';
import { decodeText } from '../../src/spec/decode.ts';
import { linesOf } from '../../src/spec/locate.ts';
import {
  crud,
  integer,
  inVersion,
  list,
  map,
  object,
  openapi,
  parameter,
  ref,
  string,
  thing,
  x,
} from '../support/specs.ts';

const seed = Number(process.env.PROPERTY_SEED ?? 20261221);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 500);
const check = (...args) =>
  fc.assert(
    fc.asyncProperty(...args.slice(0, -1), async (...values) => void (await args.at(-1)(...values))),
    { seed, numRuns, includeErrorInReport: true },
  );
const anyText = fc.string({ unit: 'binary' });
const orInputError = (error) => expect(error).toBeInstanceOf(InputError);

test('any bytes decode, or are refused; any text comes back from each encoding', async () => {
  await check(fc.uint8Array(), (bytes) =>
    Promise.resolve()
      .then(() => decodeText(Buffer.from(bytes), 'f'))
      .catch(orInputError),
  );
  await check(anyText, fc.constantFrom('utf8', 'utf16le'), fc.boolean(), (tail, encoding, isMarked) => {
    const text = `ab${tail.replace(/\p{Cc}/gu, '')}`;
    expect(decodeText(Buffer.from((isMarked ? '\uFEFF' : '') + text, encoding), 'f').text).toBe(text);
  });
});

test('the line of a key is found in any JSON or YAML', () =>
  check(fc.jsonValue(), fc.jsonValue(), (before, after) => {
    const value = { before, inner: [after, { wanted_key: 1 }], after };
    for (const [format, text] of [
      ['json', JSON.stringify(value, null, 1)],
      ['yaml', yaml.dump(value, { noRefs: true })],
    ]) {
      const line = text.split('\n').findIndex((each) => each.includes('wanted_key')) + 1;
      expect(linesOf({ format, text }, [['inner', '1', 'wanted_key']])).toEqual([line]);
    }
  }));

test('numbers and JSON survive exactly', async () => {
  await check(fc.bigInt(), fc.nat(40), (digits, shift) => {
    const spelt = String(parseNumber(`${digits}e-${shift}`));
    const [whole, fraction = ''] = spelt.split('.');
    expect(BigInt(whole + fraction.padEnd(shift, '0'))).toBe(digits);
    expect(stringifyJson(parseJson(`[${digits}e-${shift}]`))).toBe(`[${spelt}]`);
  });
  await check(fc.json(), (text) =>
    expect(JSON.stringify(JSON.parse(stringifyJson(parseJson(text))), sorted)).toBe(
      JSON.stringify(JSON.parse(text), sorted),
    ),
  );
});

function sorted(_, value) {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
    : value;
}

test('a duration is a number that is not negative, or nothing', () =>
  check(fc.string({ unit: fc.constantFrom(...'0123.-msh ') }), (text) =>
    expect(parseDuration(text) ?? 0).toBeGreaterThanOrEqual(0),
  ));

test('any id survives a URL and an import id', () => {
  const id = anyText.filter((text) => text !== '');
  const read = { method: 'GET', path: '/groups/{g}/things/{t}', pathAttributes: ['group', 'id'] };
  return check(id, id, (group, own) => {
    expect(idInUrl(`https://example.com/v1${pathOf(read, { group, id: own })}?a=b`, read)).toBe(own);
    expect(parseImportId({ importAttributes: read.pathAttributes }, `${encodeURIComponent(group)}/${own}`)).toEqual({
      group,
      id: own,
    });
  });
});

test('any error body gives a short message', () => {
  const key = fc.constantFrom('message', 'errors', 'detail', 'field', 'loc', 'source', 'pointer', 'name', 'code');
  return check(
    fc.oneof(
      anyText,
      fc.anything({ key }).map((value) => JSON.stringify(value) ?? ''),
    ),
    (text) => {
      const reply = replyOf({ status: 400, headers: {}, body: Buffer.from(text) }, 'http://localhost', false);
      expect(messageIn(reply)).toMatch(/^The API [\s\S]{1,620}$/);
      for (const { keys } of fieldErrorsIn(reply.json))
        expect(keys.every((step) => typeof step === 'string')).toBe(true);
    },
  );
});

test('a damaged key is refused', () => {
  const key = process.env.TEST_PUBLIC_KEY;
  return check(fc.nat(key.length), anyText, (at, text) =>
    expect(loadSigningKey(key.slice(0, at) + text, undefined)).rejects.toBeInstanceOf(InputError),
  );
});

const SPEC = openapi(
  {
    ...crud('/v1/things', ref('Thing'), {
      post: {
        parameters: [parameter('X-Org', 'header'), parameter('dry', 'query', { required: true })],
        ...x({ 'resource-name': 'item' }),
      },
    }),
    ...crud('/v1/things/{id}/parts', thing(), { id: 'part' }),
  },
  {
    servers: [{ url: 'https://api.example.com/base' }],
    security: [{ key: [] }],
    securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
    schemas: {
      Thing: {
        allOf: [
          thing(
            {
              name: { ...string, pattern: '^a+$', default: 'a' },
              tags: list(string, { minItems: 1 }),
              labels: map(integer),
              self: ref('Thing'),
            },
            ['name'],
          ),
          object({ pet: ref('Pet') }),
        ],
      },
      Pet: {
        oneOf: [object({ kind: { enum: ['cat'] }, lives: integer }), object({ kind: { enum: ['dog'] } })],
        discriminator: { propertyName: 'kind' },
      },
    },
  },
);
const CONFIG = {
  naming: 'singular',
  exclude: ['/x/*'],
  resources: {
    item: {
      id: 'id',
      read: { envelope: '' },
      gone: { property: 'name' },
      attributes: { name: x({ 'force-new': true }) },
    },
  },
};

/** A copy with some of its values replaced. */
function damaged(original) {
  const places = (node) =>
    typeof node === 'object' && node !== null
      ? Object.keys(node).flatMap((key) => [[node, key], ...places(node[key])])
      : [];
  const odd = fc.constantFrom(
    null,
    '',
    0,
    -1,
    true,
    [],
    {},
    [null],
    'object',
    'array',
    '__proto__',
    'constructor',
    '#',
    '%',
    '{',
    { $ref: '#' },
    { $ref: '#/paths' },
    ref('Thing'),
    ref('Pet'),
    list(ref('Thing')),
  );
  return fc
    .array(fc.tuple(fc.nat(), fc.oneof({ arbitrary: odd, weight: 4 }, fc.jsonValue({ maxDepth: 2 })), fc.nat(5)), {
      maxLength: 4,
    })
    .map((edits) => {
      const copy = JSON.parse(JSON.stringify(original));
      for (const [at, value, kind] of edits) {
        const all = places(copy);
        const [holder, key] = all[at % all.length];
        if (kind === 0 && typeof value === 'string')
          Object.defineProperty(holder, value, {
            value: structuredClone(holder[key]),
            enumerable: !Array.isArray(holder),
            writable: true,
          });
        else holder[key] = structuredClone(value);
      }
      return JSON.stringify(copy);
    });
}

test.each([
  ['OpenAPI 3 spec', damaged(SPEC), fc.constant('{}')],
  ['Swagger 2 spec', damaged(inVersion('2.0', SPEC)), fc.constant('{}')],
  ['config', fc.constant(JSON.stringify(SPEC)), damaged(CONFIG)],
])('a damaged %s gives findings or a clear error, never a crash or an invalid schema', (_, specs, configs) =>
  check(specs, configs, async (spec, config) => {
    const options = { spec: 'spec', config: 'config', confine: { root: process.cwd(), urls: [] } };
    const analysis = await analyseFrom(options, async (path) =>
      path === 'spec' || path === 'config' ? Buffer.from({ spec, config }[path]) : undefined,
    ).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (!analysis) return;
    expect(analysis.findings.filter(({ rule }) => rule === 'invalid-schema')).toEqual([]);
    for (const format of Object.values(FORMATS)) expect(format(analysis, { colour: false })).not.toBe('');
    expect(
      renderDocs(analysis.model, 'demo', 'acme/demo').size + writePack(analysis.model, 'demo', '1.0.0').length,
    ).toBeGreaterThan(0);
  }),
);
