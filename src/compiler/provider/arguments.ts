import type { Attribute, Operation, Parameter, Provider, SecurityScheme } from '../../model/index.ts';
import type { ApiOperation, ApiParameter, Server } from '../../spec/api.ts';
import { asText, compareText } from '../../spec/raw.ts';
import { isHeaderName } from '../../text.ts';
import { compact, nonEmpty, when } from '../compact.ts';
import { placeInConfig } from '../config/load.ts';
import type { Context } from '../context.ts';
import { editionHas } from '../editions.ts';
import { Extensions } from '../extensions.ts';
import { freeName, snakeCase, suggestion } from '../names.ts';
import { constantOf } from '../operations/constant.ts';
import { answerOf } from '../operations/media.ts';
import { commonQueryOf } from '../patterns/common-query.ts';
import type { Proposal } from '../patterns/proposal.ts';
import { readsAsSecret } from '../patterns/secret.ts';
import { configMismatch } from '../rules/config-mismatch.ts';
import { invalidExtensionValue } from '../rules/invalid-extension-value.ts';
import { specDefect } from '../rules/spec-defect.ts';
import { unusedConfig } from '../rules/unused-config.ts';
import { SECRET_NAME } from '../vocabulary.ts';
import {
  ALWAYS_READ_BACK,
  BASIC_ARGUMENTS,
  ENDPOINT,
  LIST_REFRESH,
  LOGIN_ARGUMENTS,
  OAUTH_ARGUMENTS,
  providerArgument,
  REQUESTS_PER_SECOND,
  RESERVED_ARGUMENTS,
  TRANSPORT_ARGUMENTS,
} from './built-in.ts';
import { givenArguments } from './given-arguments.ts';
import { type LoginPlan, loginScheme } from './login.ts';
import { Requirements } from './requirements.ts';
import { securityScheme } from './security.ts';

/** The provider sets these itself. */
const OWN_HEADERS =
  /^(accept|accept-encoding|content-type|content-length|host|user-agent|connection|transfer-encoding)$/i;

/** An idempotency key's argument stays, as `.tf` files may set it. One key for all calls would make them one call. */
const SUPERSEDED = {
  deprecated: true,
  description: 'Has no effect: the provider makes a new key for each call.',
} as const;

/** The provider block: what the spec's servers and security schemes need, and the parameters that operations share. */
export class ProviderArguments {
  readonly requirements: Requirements;
  readonly #context: Context;
  readonly #arguments: Attribute[] = [ENDPOINT];
  readonly #schemes: SecurityScheme[] = [];
  readonly #variables = new Map<string, Attribute>();
  /** Those that fill a header or a query parameter. */
  readonly #parameters = new Map<string, Attribute>();
  readonly #query: Proposal<string>[];
  readonly #baseUrl: string | undefined;

  constructor(context: Context, plan?: LoginPlan) {
    this.#context = context;
    const { securitySchemes, server, operations } = context.api;
    const { config } = context;
    this.#query =
      config.provider.query?.map((value) => ({ value, claim: '', evidence: [] })) ??
      (editionHas(config, 'sharesQuery') ? commonQueryOf(operations) : []);
    const hasBasic = securitySchemes.some(({ kind }) => kind === 'basic');
    if (plan?.given || hasBasic) this.#arguments.push(...(plan ? LOGIN_ARGUMENTS : BASIC_ARGUMENTS));
    if (securitySchemes.some(({ tokenUrl }) => tokenUrl !== undefined)) this.#arguments.push(...OAUTH_ARGUMENTS);
    const regionalUrl = this.#regionalUrl();
    for (const declared of securitySchemes) {
      const scheme = securityScheme(declared, this.#freeName(declared.name, 'value'), context);
      if (!scheme) continue;
      this.#schemes.push(scheme);
      const description =
        asText(declared.node.description) ??
        (scheme.kind === 'oauth2' ? 'An OAuth 2 access token.' : 'The API key or token.');
      if (scheme.kind !== 'basic')
        this.#arguments.push(providerArgument(scheme.argument, description, { sensitive: true }));
    }
    this.#baseUrl = regionalUrl ?? this.urlOf(server);
    // Named before any header is, so that no name depends on which resources are selected.
    for (const operation of operations) if (operation.server) this.urlOf(operation.server);
    const session =
      plan && loginScheme(plan, this.#schemes, (operation, carrier) => this.#loginCall(operation, carrier), context);
    if (session && !plan.given) this.#arguments.push(...LOGIN_ARGUMENTS);
    this.requirements = new Requirements(
      context.api,
      [...this.#schemes],
      session && { name: session.login.name, carrier: session.carrier },
    );
    if (session) this.#schemes.push(session.login);
  }

  /** It takes the credentials that the spec names for it, but for the one that it gives. */
  #loginCall(operation: ApiOperation, carrier: string | undefined): Operation {
    const isOther = (name: string): boolean =>
      name !== carrier && this.#schemes.some((scheme) => scheme.name === name && scheme.kind !== 'basic');
    const security = (operation.security ?? [])
      .map((uses) => uses.map(({ scheme }) => scheme).filter(isOther))
      .filter(({ length }) => length > 0);
    const parameters = operation.parameters.flatMap((parameter): Parameter[] => {
      const constant = constantOf(parameter);
      if (this.fills(parameter)) return parameter.required ? this.parameter(parameter, constant) : [];
      return parameter.in === 'query' && constant !== undefined
        ? [{ name: parameter.name, in: 'query', constant }]
        : [];
    });
    const { method, path, server } = operation;
    return compact({
      method,
      path,
      pathAttributes: [],
      parameters: nonEmpty(parameters),
      security,
      ...this.serverOf(server),
      accept: answerOf(operation).accept,
    });
  }

  serverOf(server: Server | undefined): Pick<Operation, 'baseUrl' | 'urlDefaults'> {
    return compact({ baseUrl: server && this.urlOf(server), urlDefaults: server && this.#ownDefaultsOf(server) });
  }

  #isTaken = (name: string): boolean =>
    RESERVED_ARGUMENTS.includes(name) ||
    [...this.#arguments, ...TRANSPORT_ARGUMENTS].some((argument) => argument.name === name);

  #freeName(wanted: string, suffix: string): string {
    const name = snakeCase(wanted);
    return this.#isTaken(name) ? freeName(`${name}_${suffix}`, this.#isTaken) : name;
  }

  #regionalUrl(): string | undefined {
    const { api, config, findings } = this.#context;
    const extensions = new Extensions(config, api.node);
    const host = extensions.text('provider-multiregion-fqdn');
    const regions = extensions.list('provider-regions');
    if (host === undefined) return undefined;
    if (regions.length === 0) {
      findings.add(
        invalidExtensionValue,
        { node: api.node, key: 'x-terraform-provider-multiregion-fqdn' },
        'x-terraform-provider-multiregion-fqdn needs x-terraform-provider-regions beside it.',
      );
      return undefined;
    }
    this.#arguments.push(
      providerArgument('region', 'The region to manage objects in.', {
        type: { kind: 'string', enum: regions },
        default: regions[0],
      }),
    );
    return `${api.server.scheme}://${host.replace(/\$\{[^}]*\}/g, '{region}')}${api.server.basePath}`;
  }

  /** A server's URL, with its variables renamed to the arguments that fill them. */
  urlOf({ url, variables }: Server): string | undefined {
    for (const { name: written, values, description, default: fallback } of url ? variables : []) {
      const allowed = values && [...values, ...(fallback ? [fallback] : [])];
      const known = this.#variables.get(written);
      if (known) {
        const { type } = known;
        if (type.kind === 'string' && type.enum && allowed) type.enum = [...new Set([...type.enum, ...allowed])];
        continue;
      }
      const type = compact({ kind: 'string' as const, enum: allowed && [...new Set(allowed)] });
      const traits = compact({ type, default: fallback });
      const argument = providerArgument(
        this.#freeName(written, 'value'),
        description ?? "A part of the API's URL.",
        traits,
      );
      this.#variables.set(written, argument);
      this.#arguments.push(argument);
    }
    return url?.replace(/\{([^{}]+)\}/g, (_, written: string) => `{${this.#variables.get(written)?.name}}`);
  }

  /** A variable's argument has the default of the first server that has it. These are the others. */
  #ownDefaultsOf({ url, variables }: Server): Operation['urlDefaults'] {
    const own = (url ? variables : []).flatMap(({ name, default: fallback }) => {
      const argument = this.#variables.get(name);
      return argument && fallback !== undefined && fallback !== argument.default ? [[argument.name, fallback]] : [];
    });
    return own.length > 0 ? Object.fromEntries(own) : undefined;
  }

  /** Whether a parameter only repeats a security scheme. */
  isCredential({ name, in: location }: ApiParameter): boolean {
    return this.#schemes.some((scheme) =>
      scheme.kind === 'key'
        ? scheme.in === location && scheme.key.toLowerCase() === name.toLowerCase()
        : scheme.kind !== 'login' && location === 'header' && name.toLowerCase() === 'authorization',
    );
  }

  /** Whether a parameter takes its value from the provider's block: each header, and some of the query. */
  fills({ name, in: place }: ApiParameter): boolean {
    return place === 'header' || (place === 'query' && this.#query.some(({ value }) => value === name));
  }

  /** Why the provider fills what it does of a call's query. */
  reasonsFor({ parameters = [] }: Operation): Proposal<string>[] {
    return this.#query.filter(({ value }) => parameters.some((own) => own.in === 'query' && own.name === value));
  }

  /** For a parameter that it `fills`. */
  parameter(parameter: ApiParameter, constant: string | undefined): Parameter[] {
    if (this.isCredential(parameter)) return [];
    return parameter.in === 'query'
      ? [this.#fromArgument(parameter, 'query', new Extensions(parameter.node), constant)]
      : this.#header(parameter, constant);
  }

  #header(parameter: ApiParameter, constant: string | undefined): Parameter[] {
    const { name, required, node } = parameter;
    if (OWN_HEADERS.test(name)) return [];
    if (!isHeaderName(name)) {
      this.#context.findings.add(
        specDefect,
        parameter,
        `${JSON.stringify(name)} is not a valid header name, so it is not sent.`,
      );
      return [];
    }
    // A condition is about one object, so one value for the whole provider could only be wrong.
    if (/^if-/i.test(name)) return required && /^if-match$/i.test(name) ? [{ name, in: 'header', constant: '*' }] : [];
    const given = Object.entries(this.#context.config.headers).find(
      ([key]) => key.toLowerCase() === name.toLowerCase(),
    )?.[1];
    return [this.#fromArgument(parameter, 'header', new Extensions(given, node), constant)];
  }

  #fromArgument(
    { name, required, schema }: ApiParameter,
    place: 'header' | 'query',
    extensions: Extensions,
    constant: string | undefined,
  ): Parameter {
    const kind = place === 'header' ? place : 'parameter';
    const argument = this.#freeName(extensions.text('header') ?? name, kind);
    const isSecret =
      extensions.flag('sensitive') ??
      (SECRET_NAME.test(argument) ||
        /auth|key|session|cookie|signature/.test(argument) ||
        schema.text('format') === 'password' ||
        (editionHas(this.#context.config, 'hidesSecrets') &&
          readsAsSecret({ key: name, descriptions: [schema.text('description')] })));
    if (!this.#parameters.has(argument)) {
      this.#parameters.set(
        argument,
        providerArgument(
          argument,
          schema.text('description') ?? `The ${name} ${kind}.`,
          compact({ sensitive: when(isSecret) }),
        ),
      );
    }
    return compact({ name, in: place, argument, constant, required: when(required) });
  }

  /** The provider block for a model that has these operations. */
  finish(ofTypes: Operation[], usesLists: boolean): Provider {
    const { api, config } = this.#context;
    const operations = [...ofTypes, ...this.#schemes.flatMap((scheme) => (scheme.kind === 'login' ? scheme.call : []))];
    const used = new Set(operations.flatMap(({ parameters = [] }) => parameters.map(({ argument }) => argument)));
    const inEffect = new Set(
      operations.flatMap(({ parameters = [], idempotencyKey }) =>
        parameters.filter(({ name }) => name !== idempotencyKey?.name).map(({ argument }) => argument),
      ),
    );
    const filling = [...this.#parameters.values()]
      .filter(({ name }) => used.has(name))
      .map((own): Attribute => (inEffect.has(own.name) ? own : { ...own, ...SUPERSEDED }))
      .sort((a, b) => compareText(a.name, b.name));
    // These came later, so an argument that the spec has given one of their names keeps it.
    const savings = [
      REQUESTS_PER_SECOND,
      ...(usesLists || editionHas(config, 'refreshesFromLists') ? [LIST_REFRESH] : []),
      ...(editionHas(config, 'sparesReads') ? [ALWAYS_READ_BACK] : []),
    ].filter(({ name }) => ![...this.#arguments, ...filling].some((own) => own.name === name));
    const later = [...filling, REQUESTS_PER_SECOND, LIST_REFRESH, ALWAYS_READ_BACK];
    const given = givenArguments(
      this.#context,
      (name) => this.#isTaken(name) || later.some((own) => own.name === name),
    );
    this.#reportUnmatched();
    return compact({
      title: api.title,
      description: api.description,
      compat: config.compat,
      baseUrl: this.#baseUrl,
      scheme: api.server.scheme,
      basePath: api.server.basePath,
      arguments: [...this.#arguments, ...filling, ...given, ...TRANSPORT_ARGUMENTS, ...savings],
      securitySchemes: this.#schemes,
    });
  }

  #reportUnmatched(): void {
    const { api, config, findings } = this.#context;
    const namesIn = (place: string): string[] =>
      api.operations.flatMap(({ parameters }) => parameters.filter((own) => own.in === place).map(({ name }) => name));
    for (const name of config.provider.query ?? []) {
      const query = namesIn('query');
      const message = `"provider.query" has ${name}, which no call takes in its query.${suggestion(name, query)}`;
      if (!query.includes(name))
        findings.add(configMismatch, placeInConfig(this.#context, 'provider', 'query'), message);
    }
    const known = { headers: namesIn('header'), security_schemes: api.securitySchemes.map(({ name }) => name) };
    for (const section of ['headers', 'security_schemes'] as const) {
      for (const key of Object.keys(config[section])) {
        if (
          known[section].some((name) =>
            section === 'headers' ? name.toLowerCase() === key.toLowerCase() : name === key,
          )
        )
          continue;
        findings.add(
          configMismatch,
          placeInConfig(this.#context, section, key),
          `"${section}.${key}" names nothing in the spec.${suggestion(key, known[section])}`,
        );
      }
    }
    if (config.provider.schema_ref !== undefined) {
      const message =
        '"provider.schema_ref" has no effect: the provider\'s arguments come from the spec\'s servers, security schemes and headers.';
      findings.add(unusedConfig, placeInConfig(this.#context, 'provider', 'schema_ref'), message);
    }
  }
}
