import type { Operation, SecurityScheme } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import { hide } from '../secrets.ts';
import { fieldOf } from '../values/value.ts';
import { basic } from './basic.ts';
import { LoginRefusal, logIn, type PlainCall } from './login.ts';
import { headerOf, type Reply, refusal } from './reply.ts';
import { type Settings, textOf } from './settings.ts';
import { originOf, type Pair } from './url.ts';

export interface Credentials {
  headers: Pair[];
  query: Pair[];
  /** Forgets the tokens that were fetched for these. False when there are none, so trying again would not help. */
  expire(): boolean;
  /** From now on, asks for every scope that the spec uses. False when these had that, or it is refused. */
  widen(): Promise<boolean>;
}

/** The ways to ask for a token. */
export interface TokenSource {
  post(url: string, headers: Pair[], form?: Pair[]): Promise<Reply>;
  call: PlainCall;
}

type OAuth = Extract<SecurityScheme, { kind: 'oauth2' }>;

interface Token {
  value: string;
  expiresAt: number;
}

const EXPIRY_MARGIN = 0.9;

/** Turns the provider's arguments into what each operation's security asks for. */
export class Authenticator {
  readonly #settings: Settings;
  readonly #source: TokenSource;
  /** By scheme and scopes. Promises, so that calls in parallel share one fetch. */
  readonly #tokens = new Map<string, Promise<Token>>();
  /** By scheme, once an operation's own scopes were not enough: whether the server grants all of them together. */
  readonly #widenings = new Map<string, Promise<boolean>>();
  readonly #widened = new Set<string>();

  constructor(settings: Settings, source: TokenSource) {
    this.#settings = settings;
    this.#source = source;
  }

  #text(argument: string): string | undefined {
    return textOf(this.#settings.values[argument]);
  }

  #alternatives({ security }: Operation): SecurityScheme[][] {
    return security
      .filter((names) => names.length > 0)
      .map((names) => this.#settings.provider.securitySchemes.filter(({ name }) => names.includes(name)));
  }

  #isConfigured(scheme: SecurityScheme): boolean {
    if (scheme.kind === 'login') return this.#text('username') !== undefined && this.#text('password') !== undefined;
    if (scheme.kind === 'basic') return (this.#text('username') ?? this.#text('password')) !== undefined;
    const canFetch = scheme.kind === 'oauth2' && scheme.tokenUrl !== undefined && this.#text('client_id') !== undefined;
    return canFetch || this.#text(scheme.argument) !== undefined;
  }

  #chosen(operation: Operation): SecurityScheme[] | undefined {
    return this.#alternatives(operation).find((schemes) => schemes.every((scheme) => this.#isConfigured(scheme)));
  }

  /** What to set, for when a call without credentials was refused. */
  advice(operation: Operation): string {
    if (operation.security.length === 0 || this.#chosen(operation)) return '';
    const argumentsOf = (scheme: SecurityScheme): string =>
      scheme.kind === 'basic' || scheme.kind === 'login'
        ? 'username and password'
        : scheme.kind === 'oauth2' && scheme.tokenUrl
          ? `${scheme.argument} (or client_id and client_secret)`
          : scheme.argument;
    const choices = this.#alternatives(operation).map((schemes) => schemes.map(argumentsOf).join(' and '));
    return `\n\nNo credentials were sent. In the provider block, set ${[...new Set(choices)].join('; or ')}.`;
  }

  async credentialsFor(operation: Operation, baseUrl: string): Promise<Credentials> {
    const headers: Pair[] = [];
    const query: Pair[] = [];
    const cookies: string[] = [];
    const fetched = new Map<string, Promise<Token>>();
    const narrow: OAuth[] = [];
    const carry = (place: 'header' | 'query' | 'cookie', key: string, value: string): void => {
      if (place === 'cookie') cookies.push(`${key}=${value.replace(/[^!#-+\--:<-[\]-~]/gu, encodeURIComponent)}`);
      else (place === 'query' ? query : headers).push([key, value]);
    };
    for (const scheme of this.#chosen(operation) ?? []) {
      if (scheme.kind === 'basic') {
        headers.push(['authorization', basic(this.#text('username') ?? '', this.#text('password') ?? '')]);
        continue;
      }
      if (scheme.kind === 'login') {
        const [{ token }, value] = [scheme, await this.#token(scheme, [], baseUrl, fetched)];
        if (token) carry(token.in, token.key, prefixed(token.prefix, value));
        else cookies.push(value);
        continue;
      }
      const given = this.#text(scheme.argument)?.trim();
      const needsFetch = scheme.kind === 'oauth2' ? given === undefined : scheme.refreshUrl !== undefined;
      const scopes = scheme.kind === 'oauth2' ? this.#scopesFor(scheme, operation) : [];
      const isNarrow = needsFetch && scheme.kind === 'oauth2' && scopes.length < scheme.scopes.length;
      const value = needsFetch
        ? await this.#token(scheme, scopes, baseUrl, fetched).catch(async (refused: unknown) => {
            // A server may insist on scopes where the spec lists none.
            if (!isNarrow || scopes.length > 0 || !(await this.#widen(scheme, baseUrl))) throw refused;
            return this.#token(scheme, scheme.scopes, baseUrl, fetched);
          })
        : (given ?? '');
      if (isNarrow) narrow.push(scheme);
      if (scheme.kind === 'oauth2') headers.push(['authorization', prefixed('Bearer', value)]);
      else carry(scheme.in, scheme.key, needsFetch ? value : prefixed(scheme.prefix, value));
    }
    if (cookies.length > 0) headers.push(['cookie', cookies.join('; ')]);
    const expire = (): boolean => {
      for (const [name, token] of fetched) if (this.#tokens.get(name) === token) this.#tokens.delete(name);
      return fetched.size > 0;
    };
    const widen = async (): Promise<boolean> =>
      (await Promise.all(narrow.map((scheme) => this.#widen(scheme, baseUrl)))).includes(true);
    return { headers, query, expire, widen };
  }

  #scopesFor({ name, scopes: all }: OAuth, { scopes = [] }: Operation): string[] {
    return this.#widened.has(name) ? all : [...new Set(scopes.find(({ scheme }) => scheme === name)?.names)];
  }

  /** A spec may list too few scopes for an operation. */
  #widen(scheme: OAuth, baseUrl: string): Promise<boolean> {
    const pending =
      this.#widenings.get(scheme.name) ??
      this.#token(scheme, scheme.scopes, baseUrl, new Map()).then(
        () => Boolean(this.#widened.add(scheme.name)),
        () => false,
      );
    this.#widenings.set(scheme.name, pending);
    return pending;
  }

  async #token(
    scheme: Exclude<SecurityScheme, { kind: 'basic' }>,
    scopes: string[],
    baseUrl: string,
    used: Map<string, Promise<Token>>,
  ): Promise<string> {
    const name = JSON.stringify([scheme.name, scopes]);
    const known = this.#tokens.get(name);
    const pending = known ?? this.#fetch(scheme, scopes, baseUrl);
    this.#tokens.set(name, pending);
    const forget = (): boolean => this.#tokens.get(name) === pending && this.#tokens.delete(name);
    const token = await pending.catch((error: unknown) => {
      if (!(error instanceof LoginRefusal)) forget();
      throw error;
    });
    if (known && token.expiresAt <= Date.now()) {
      forget();
      return this.#token(scheme, scopes, baseUrl, used);
    }
    used.set(name, pending);
    hide(token.value);
    hide(token.value.replace(/^\S+ /, ''));
    return token.value;
  }

  async #fetch(scheme: Exclude<SecurityScheme, { kind: 'basic' }>, scopes: string[], baseUrl: string): Promise<Token> {
    if (scheme.kind === 'oauth2') return this.#clientCredentials(scheme.tokenUrl ?? '', scopes, baseUrl);
    if (scheme.kind === 'key') return this.#refresh(scheme.refreshUrl ?? '', scheme.argument, baseUrl);
    const value = await logIn(scheme, this.#text('username') ?? '', this.#text('password') ?? '', this.#source.call);
    return { value, expiresAt: Infinity };
  }

  /** A token URL on the spec's own host moves with `endpoint`, so that one environment's secret never goes to another. */
  #resolve(url: string, baseUrl: string): string {
    const resolved = new URL(url, `${baseUrl}/`);
    const { endpoint, provider } = this.#settings;
    const isOnSpecHost =
      provider.baseUrl !== undefined &&
      URL.canParse(provider.baseUrl) &&
      resolved.origin === originOf(provider.baseUrl);
    return endpoint && isOnSpecHost ? originOf(endpoint) + resolved.pathname + resolved.search : resolved.href;
  }

  async #clientCredentials(tokenUrl: string, scopes: string[], baseUrl: string): Promise<Token> {
    const url = this.#text('token_url') ?? this.#resolve(tokenUrl, baseUrl);
    const [id, secret] = [this.#text('client_id') ?? '', this.#text('client_secret') ?? ''];
    const form: Pair[] = [
      ['grant_type', 'client_credentials'],
      ...(scopes.length > 0 ? [['scope', scopes.join(' ')] as Pair] : []),
    ];
    let reply = await this.#source.post(
      url,
      [['authorization', basic(encodeURIComponent(id), encodeURIComponent(secret))]],
      form,
    );
    // RFC 6749 has servers accept the header, and some take only the body.
    if ([400, 401, 403].includes(reply.status) && !reply.isThrottled)
      reply = await this.#source.post(url, [], [...form, ['client_id', id], ['client_secret', secret]]);
    const value = fieldOf(reply.json, 'access_token');
    if (reply.status >= 300 || typeof value !== 'string') throw tokenFailure(reply, 'no access_token');
    const seconds = Number(fieldOf(reply.json, 'expires_in'));
    return { value, expiresAt: seconds > 0 ? Date.now() + seconds * 1000 * EXPIRY_MARGIN : Infinity };
  }

  async #refresh(refreshUrl: string, argument: string, baseUrl: string): Promise<Token> {
    const reply = await this.#source.post(this.#resolve(refreshUrl, baseUrl), [
      ['authorization', prefixed('Bearer', this.#text(argument) ?? '')],
    ]);
    const value = headerOf(reply, 'authorization');
    if (reply.status >= 300 || !value) throw tokenFailure(reply, 'no Authorization header');
    return { value, expiresAt: Infinity };
  }
}

/** A plain failure: the call that needed the token was never made. */
function tokenFailure(reply: Reply, lacking: string): Failure {
  if (reply.status < 300) return new Failure('The request for a token failed', `Its answer has ${lacking}.`);
  const { summary, message } = refusal('The request for a token', reply);
  return new Failure(summary, message);
}

function prefixed(prefix: string | undefined, value: string): string {
  if (prefix === undefined) return value;
  const bare = value.toLowerCase().startsWith(`${prefix.toLowerCase()} `) ? value.slice(prefix.length + 1) : value;
  hide(bare);
  return `${prefix} ${bare}`;
}
