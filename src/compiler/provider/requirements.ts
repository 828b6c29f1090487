import type { Operation, SecurityScheme } from '../../model/index.ts';
import type { Api, ApiOperation, Server } from '../../spec/api.ts';
import { compact, groupBy, nonEmpty } from '../compact.ts';

const hostOf = (server: Server): string | undefined => server.url?.replace(/^([^/]*\/\/[^/]*).*/s, '$1');

/** A login, and the scheme that it stands in for. Without one, it goes with every call that does not refuse credentials. */
interface Session {
  name: string;
  carrier?: string;
}

/** Which credentials each operation is sent with. */
export class Requirements {
  readonly #api: Api;
  readonly #schemes: SecurityScheme[];
  readonly #login: Session | undefined;
  readonly #likely = new Map<string | undefined, string[][]>();

  constructor(api: Api, schemes: SecurityScheme[], login?: Session) {
    this.#login = login;
    this.#api = api;
    this.#schemes = schemes;
  }

  of(operation: ApiOperation): Pick<Operation, 'security' | 'scopes'> {
    const alternatives = this.#withLogin(
      operation.security ? this.#declared(operation) : this.#likelyAt(this.#host(operation)),
      operation,
    );
    const isOptional = !operation.security || operation.security.some((entry) => entry.length === 0);
    const uses = operation.security?.flat() ?? [];
    const scopes = this.#schemes.flatMap(({ kind, name: scheme }) => {
      const names = kind === 'oauth2' ? (uses.find((use) => use.scheme === scheme)?.scopes ?? []) : [];
      return names.length > 0 ? [{ scheme, names: names.toSorted() }] : [];
    });
    return compact({
      security: isOptional && alternatives.length > 0 ? [...alternatives, []] : alternatives,
      scopes: nonEmpty(scopes),
    });
  }

  /** A token that the user gives comes before a login, and that before basic authentication, which takes the same arguments. */
  #withLogin(alternatives: string[][], operation: ApiOperation): string[][] {
    if (!this.#login) return alternatives;
    const { name, carrier } = this.#login;
    const isBasic = (names: string[]): boolean =>
      this.#schemes.some((scheme) => scheme.kind === 'basic' && names.includes(scheme.name));
    const isHome = this.#host(operation) === hostOf(this.#api.server);
    const everywhere = isHome && operation.security?.length !== 0 ? [[name]] : [];
    const added =
      carrier === undefined
        ? everywhere
        : alternatives
            .filter((names) => names.includes(carrier))
            .map((names) => names.map((own) => (own === carrier ? name : own)));
    return added.length === 0
      ? alternatives
      : [...alternatives.filter((names) => !isBasic(names)), ...added, ...alternatives.filter(isBasic)];
  }

  #host({ server }: ApiOperation): string | undefined {
    return (server && hostOf(server)) ?? hostOf(this.#api.server);
  }

  #declared({ security = [] }: ApiOperation): string[][] {
    return security
      .map((entry) =>
        entry.map(({ scheme }) => scheme).filter((name) => this.#schemes.some((scheme) => scheme.name === name)),
      )
      .filter((entry) => entry.length > 0);
  }

  /**
   * For an operation of which the spec is silent: what the others on its host take, the commonest first, and then the
   * schemes that no operation names. A credential that is only named for other hosts is not sent here.
   */
  #likelyAt(host: string | undefined): string[][] {
    const known = this.#likely.get(host);
    if (known) return known;
    const { operations, server } = this.#api;
    const here = operations.filter((other) => this.#host(other) === host).flatMap((other) => this.#declared(other));
    const ranked = [...groupBy(here, String).values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((same) => same.slice(0, 1));
    const named = new Set(operations.flatMap((other) => this.#declared(other).flat()));
    const takesUnnamed = named.size === 0 || host === hostOf(server);
    const unnamed = takesUnnamed ? this.#schemes.filter(({ name }) => !named.has(name)).map(({ name }) => [name]) : [];
    this.#likely.set(host, [...ranked, ...unnamed]);
    return [...ranked, ...unnamed];
  }
}
