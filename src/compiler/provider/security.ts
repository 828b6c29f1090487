import type { SecurityScheme } from '../../model/index.ts';
import type { ApiSecurityScheme } from '../../spec/api.ts';
import { asText } from '../../spec/raw.ts';
import { isHeaderName } from '../../text.ts';
import { compact } from '../compact.ts';
import type { Context } from '../context.ts';
import { Extensions } from '../extensions.ts';
import { specDefect } from '../rules/spec-defect.ts';

/** A scheme as the provider uses it, or undefined for one that needs nothing sent or cannot be used. */
export function securityScheme(
  scheme: ApiSecurityScheme,
  argument: string,
  context: Context,
): SecurityScheme | undefined {
  const { name, node, kind, tokenUrl } = scheme;
  const unusable = (problem: string): undefined => {
    context.findings.add(
      specDefect,
      scheme,
      `The security scheme "${name}" ${problem}, so the provider has no argument for it.`,
      'Correct it, or send the credential with the "headers" argument.',
    );
    return undefined;
  };
  const authorization = { kind: 'key', name, argument, in: 'header', key: 'Authorization' } as const;
  switch (kind) {
    case 'mutualTLS':
      return undefined;
    case 'basic':
      return { kind, name };
    case 'oauth2': {
      const uses = context.api.operations
        .flatMap(({ security }) => security?.flat() ?? [])
        .filter((use) => use.scheme === name);
      return compact({
        kind,
        name,
        argument,
        tokenUrl,
        scopes: [...new Set(uses.flatMap((use) => use.scopes))].sort(),
      });
    }
    case 'http': {
      const word = asText(node.scheme) ?? 'bearer';
      if (!/^[\w-]+$/.test(word) || /^(digest|negotiate|ntlm)$/i.test(word))
        return unusable('needs an exchange that is not supported');
      return { ...authorization, prefix: word.toLowerCase() === 'bearer' ? 'Bearer' : word };
    }
    case 'apiKey': {
      const extensions = new Extensions(context.config.security_schemes[name], node);
      const refreshUrl = extensions.text('refresh-token-url');
      if (refreshUrl) return { ...authorization, prefix: 'Bearer', refreshUrl };
      if (extensions.flag('authentication-scheme-bearer')) {
        return node.in === 'query'
          ? { ...authorization, in: 'query', key: 'access_token' }
          : { ...authorization, prefix: 'Bearer' };
      }
      const key = asText(node.name);
      if (!key || (node.in !== 'query' && !isHeaderName(key))) return unusable('has no valid "name"');
      return node.in === 'header' || node.in === 'query' || node.in === 'cookie'
        ? { ...authorization, in: node.in, key }
        : unusable('has no valid "in"');
    }
    default:
      return unusable('is of no known type');
  }
}
