import { join } from 'node:path';
import { analyse } from '../../src/compiler/analyse.ts';
import { scratch } from './scratch.ts';

export const string = { type: 'string' };
export const integer = { type: 'integer' };
export const number = { type: 'number' };
export const boolean = { type: 'boolean' };
export const readOnly = (schema = string) => ({ ...schema, readOnly: true });
export const list = (items, rest = {}) => ({ type: 'array', items, ...rest });
export const map = (additionalProperties) => ({ type: 'object', additionalProperties });
export const object = (properties, required = undefined) => ({ type: 'object', properties, required });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
/** An object with an `id` that the API gives it. */
export const thing = (properties = { name: string }, required = undefined) =>
  object({ id: readOnly(), ...properties }, required);
/** `x({ id: true })` is `{ 'x-terraform-id': true }`. */
export const x = (extensions) =>
  Object.fromEntries(Object.entries(extensions).map(([key, value]) => [`x-terraform-${key}`, value]));

export const content = (schema, type = 'application/json') => ({ content: { [type]: { schema } } });
export const answers = (schema, status = 200, rest = {}) => ({
  responses: { [status]: { description: 'ok', ...(schema && content(schema)), ...rest } },
});
export const takes = (schema, type = undefined) => ({ requestBody: content(schema, type) });
export const parameter = (name, place, rest = {}) => ({ name, in: place, schema: string, ...rest });

/** A collection and its items. An entry of `changes` is merged into that operation, or removes it when it is false. */
export function crud(path, schema = thing(), { id = 'id', ...changes } = {}) {
  const usual = {
    list: answers(list(schema)),
    post: { ...takes(schema), ...answers(schema, 201) },
    get: answers(schema),
    put: { ...takes(schema), ...answers(schema) },
    patch: changes.patch && { ...takes(schema), ...answers(schema) },
    itemPost: changes.itemPost && { ...takes(schema), ...answers(schema) },
    delete: answers(undefined, 204),
  };
  const pick = (name) => (changes[name] === false || !usual[name] ? undefined : { ...usual[name], ...changes[name] });
  return {
    [path]: { get: pick('list'), post: pick('post') },
    [`${path}/{${id}}`]: {
      get: pick('get'),
      put: pick('put'),
      patch: pick('patch'),
      post: pick('itemPost'),
      delete: pick('delete'),
    },
  };
}

export function openapi(paths, { schemas, securitySchemes, ...rest } = {}) {
  return JSON.parse(
    JSON.stringify({
      openapi: '3.0.3',
      info: { title: 'Test', version: '1' },
      paths,
      components: { schemas, securitySchemes },
      ...rest,
    }),
  );
}

export const VERSIONS = ['2.0', '3.0.3', '3.1.0'];

/** A spec from `openapi`, rewritten in another version. */
export function inVersion(version, spec) {
  if (version !== '2.0') return { ...spec, openapi: version };
  const {
    openapi: _,
    components,
    servers,
    paths,
    ...rest
  } = JSON.parse(JSON.stringify(spec).replaceAll('#/components/schemas/', '#/definitions/'));
  for (const operation of Object.values(paths).flatMap((item) =>
    Object.values(item).filter((member) => member.responses),
  )) {
    operation.parameters = (operation.parameters ?? []).map(({ schema, ...own }) => ({ ...own, ...schema }));
    const [[type, body] = []] = Object.entries(operation.requestBody?.content ?? {});
    if (body)
      Object.assign(operation, { requestBody: undefined, consumes: [type] }).parameters.push({
        name: 'body',
        in: 'body',
        schema: body.schema,
      });
    for (const response of Object.values(operation.responses))
      Object.assign(response, { schema: Object.values(response.content ?? {})[0]?.schema, content: undefined });
  }
  const url = servers && new URL(servers[0].url);
  const server = url && { schemes: [url.protocol.slice(0, -1)], host: url.host, basePath: url.pathname };
  return {
    swagger: '2.0',
    ...rest,
    ...server,
    paths,
    definitions: components.schemas,
    securityDefinitions: components.securitySchemes,
  };
}

/** Analyses a spec and a config, each an object or text. `files` are written beside them. */
export function compile(spec, config = {}, files = {}) {
  const folder = scratch({ 'openapi.yaml': spec, 'config.yaml': config, ...files });
  return analyse({ spec: join(folder, 'openapi.yaml'), config: join(folder, 'config.yaml') });
}

/** As `compile`, for a spec that must have no error. */
export async function compileClean(spec, config = {}, files = {}) {
  const analysis = await compile(spec, config, files);
  const errors = analysis.findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors.map(({ rule, message }) => `${rule}: ${message}`).join('\n'));
  return analysis;
}

/** The resource of this name, or the first. */
export async function resourceOf(paths, config = {}, name = undefined) {
  const { resources } = (await compileClean(openapi(paths), config)).model;
  return resources.find((resource) => resource.name === (name ?? 'things')) ?? resources[0];
}

export const oneOf = (...values) => ({ ...string, enum: values });

/** The config that `init` writes, as far as it bears on inference. */
export const LATEST = { edition: 2, naming: 'singular' };

/** Every resource, by name. */
export async function resourcesOf(paths, config = LATEST, rest = {}) {
  const { resources } = (await compileClean(openapi({ ...crud('/others'), ...paths }, rest), config)).model;
  return Object.fromEntries(resources.filter(({ name }) => !/^others?$/.test(name)).map((own) => [own.name, own]));
}

export const callOf = (operation) => operation && `${operation.method} ${operation.path}`;
export const attributeOf = (resource, name) => resource.schema.attributes.find((own) => own.name === name);
