import { isDeepStrictEqual } from 'node:util';
import { decode, encode } from '@msgpack/msgpack';
import protobuf from 'protobufjs';
import { isFilledByApi, objectOf, resourceSchema } from '../../src/model/index.ts';
import { packagePath } from '../../src/package-files.ts';
import { loadHooks } from '../../src/provider/hooks/load.ts';
import { Pack } from '../../src/provider/pack.ts';
import { writePack } from '../../src/provider/pack-writer.ts';
import { providerService } from '../../src/provider/plugin/calls/index.ts';
import { Instance } from '../../src/provider/plugin/instance.ts';
import { encodeMessage, Received } from '../../src/provider/plugin/protobuf.ts';
import { decodeObject, encodeObject } from '../../src/provider/plugin/wire-value.ts';
import { fromApi } from '../../src/provider/values/from-api.ts';
import { stringifyJson } from '../../src/provider/values/json.ts';
import { Dynamic, hasUnknown, isFields, mapFields, UNKNOWN } from '../../src/provider/values/value.ts';
import { compileClean } from './specs.ts';

const messages = protobuf.loadSync(packagePath('test/support/provider.proto'));

export const packed = (value) => ({ msgpack: encode(value) });
export const unpacked = ({ msgpack }) => decode(msgpack);

/** Calls a provider in this process as Terraform would over gRPC. */
export function connect(model, bundle = undefined) {
  const pack = Pack.of(writePack(model, 'demo', '1.0.0'));
  const source = bundle && { filename: packagePath('hooks.js'), code: bundle.code, readMap: () => bundle.map };
  const service = providerService((async () => new Instance(pack, source && (await loadHooks(source, pack))))());
  return async (name, request = {}) => {
    const reply = messages.lookupType(`${name}Reply`);
    return reply.toObject(reply.decode(await service(name)(messages.lookupType(name).encode(request).finish())), {
      arrays: true,
    });
  };
}

function fail(rule, path, ...values) {
  throw new Error(`${rule} at ${path || 'the top'}: ${values.map(stringifyJson).join(' against ')}`);
}

/** Terraform's rule for a plan: each value is the configured or the prior one, and only a computed one fills a null. */
function checkPlan({ attributes }, planned, config, prior, above) {
  for (const attribute of attributes.filter(({ role }) => role !== 'writeOnly')) {
    const [own, wanted, was] = [planned, config, prior].map((fields) => fields?.[attribute.name] ?? null);
    const path = `${above}.${attribute.name}`;
    if (isDeepStrictEqual(own, wanted) || (wanted !== null && was !== null && isDeepStrictEqual(own, was))) continue;
    if (wanted === null && isFilledByApi(attribute)) continue;
    const inner = objectOf(attribute.type);
    if (!inner || wanted === null || own === null || own === UNKNOWN) fail('Invalid plan', path, own, wanted);
    if (attribute.type.kind === 'object') checkPlan(inner, own, wanted, was, path);
    else if (!isDeepStrictEqual(Object.keys(own).sort(), Object.keys(wanted).sort()))
      fail('Invalid plan', path, own, wanted);
    else for (const key of Object.keys(own)) checkPlan(inner, own[key], wanted[key], was?.[key], `${path}.${key}`);
  }
}

/** Terraform's rule for an apply: every known planned value is unchanged. */
function checkResult(planned, result, path) {
  if (planned === UNKNOWN) return;
  if (!hasUnknown(planned))
    return isDeepStrictEqual(planned, result) || fail('Inconsistent result', path, planned, result);
  if (result === null || Object.keys(planned).length !== Object.keys(result).length)
    fail('Inconsistent result', path, planned, result);
  for (const key of Object.keys(planned)) checkResult(planned[key], result[key], `${path}.${key}`);
}

function asStored(value) {
  if (value instanceof Dynamic) return { type: value.type, value: value.content };
  return Array.isArray(value) ? value.map(asStored) : isFields(value) ? mapFields(value, asStored) : value;
}

/**
 * Stands in for Terraform with one instance of a model's first resource, and holds the provider to its rules.
 * A configuration is the API's JSON; `local` adds arguments by name. An error is thrown once state has been kept.
 */
export async function simulate(model, endpoint, settings = {}, hooks = undefined) {
  const provider = {
    model,
    async start() {
      provider.call = connect(provider.model, hooks);
      const { diagnostics } = await provider.call('ConfigureProvider', { config: packed({ endpoint, ...settings }) });
      if (diagnostics.some(({ severity }) => severity === 1))
        throw new Error(`ConfigureProvider: ${diagnostics[0].summary}: ${diagnostics[0].detail}`);
    },
  };
  await provider.start();
  return instanceOn(provider, model.resources[0].name);
}

function instanceOn(provider, resource) {
  const type = `demo_${resource}`;
  const schemaNow = () => resourceSchema(provider.model.resources.find(({ name }) => name === resource));
  let schema = schemaNow();
  const wire = (value) => ({ msgpack: encodeObject(schema, value)[1] });
  const unwire = ({ msgpack }) => decodeObject(schema, new Received(encodeMessage({ 1: msgpack })));
  let held = { state: null };
  let warnings = [];
  async function ask(name, request, isKept = false) {
    const reply = await provider.call(name, { type, ...request });
    const answer = { ...reply, state: reply.state && unwire(reply.state) };
    if (isKept) held = answer;
    const failure = reply.diagnostics.find(({ severity }) => severity === 1);
    if (failure) throw new Error(`${name}: ${failure.summary}: ${failure.detail}`);
    warnings.push(...reply.diagnostics.map(({ summary }) => summary));
    return answer;
  }

  async function refresh() {
    if (!held.state) return;
    const { state } = await ask('UpgradeResourceState', {
      raw: { json: Buffer.from(stringifyJson(asStored(held.state))) },
    });
    await ask('ReadResource', { state: wire(state), private: held.private }, true);
  }

  async function plan(json, local) {
    warnings = [];
    const config = unwire(wire({ ...fromApi(schema, json), ...local }));
    await ask('ValidateResourceConfig', { config: wire(config), client: { writeOnlyAllowed: true } });
    await refresh();
    const planned = await ask('PlanResourceChange', {
      prior: wire(held.state),
      config: wire(config),
      private: held.private,
    });
    checkPlan(schema, planned.state, config, held.state, '');
    return { ...planned, config, changes: !isDeepStrictEqual(planned.state, held.state) };
  }

  async function carryOut(planned) {
    if (!planned.changes) return;
    const request = {
      prior: wire(held.state),
      planned: wire(planned.state),
      config: wire(planned.config),
      private: planned.private,
    };
    await ask('ApplyResourceChange', request, true);
    if (hasUnknown(held.state)) fail('Unknown after apply', '', held.state);
    checkResult(planned.state, held.state, '');
  }

  return {
    state: () => held.state,
    /** The summaries since the last plan began. */
    warnings: () => warnings,
    refresh,
    /** Gives a function that puts the state back as it is now, as after a plan that is not applied. */
    checkpoint() {
      const saved = held;
      return () => {
        held = saved;
      };
    },
    /** Another instance, served by the same provider process. */
    another: (name = resource) => instanceOn(provider, name),
    /** Ctrl-C, and the new process of the next run. */
    interrupt: () => provider.call('StopProvider'),
    restart: () => provider.start(),
    /** Another release of the provider takes over the state. */
    upgrade(model) {
      provider.model = model;
      schema = schemaNow();
      return provider.start();
    },
    /** What it would change, or undefined. */
    async plan(json, local) {
      const { changes, state } = await plan(json, local);
      return changes ? `${stringifyJson(held.state)} to ${stringifyJson(state)}` : undefined;
    },
    /** A plan to look at, and to `apply` later. */
    async savePlan(json, local) {
      const planned = await plan(json, local);
      return { state: planned.state, replaces: planned.replace.length > 0, apply: () => carryOut(planned) };
    },
    apply: async (json, local) => carryOut(await plan(json, local)),
    destroy: () =>
      ask(
        'ApplyResourceChange',
        { prior: wire(held.state), planned: wire(null), config: wire(null), private: held.private },
        true,
      ),
    async import(id) {
      const [imported] = (await ask('ImportResourceState', { id })).imported;
      await ask('ReadResource', imported, true);
    },
  };
}

/** `simulate` for the one resource of a spec. */
export async function simulateSpec(spec, api, config = {}, settings = {}, files = {}) {
  const { model, hooks } = await compileClean(spec, config, files);
  return simulate(model, api.url, settings, hooks);
}
