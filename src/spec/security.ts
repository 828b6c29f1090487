import type { ApiOperation, ApiSecurityScheme } from './api.ts';
import type { Documents } from './documents.ts';
import { asRaw, asText, asTexts, type Raw, sortedEntries } from './raw.ts';

export function readSecuritySchemes(root: Raw, documents: Documents): ApiSecurityScheme[] {
  const declared = documents.resolve(root.securityDefinitions ?? documents.resolve(root.components)?.securitySchemes);
  return sortedEntries(declared).flatMap(([name, value]) => {
    const node = documents.resolve(value);
    if (!node) return [];
    const flow = node.flow === 'application' ? node : asRaw(asRaw(node.flows).clientCredentials);
    return [{ name, node, kind: kindOf(node), tokenUrl: asText(flow.tokenUrl) }];
  });
}

function kindOf(node: Raw): ApiSecurityScheme['kind'] {
  switch (asText(node.type)?.toLowerCase()) {
    case 'apikey':
      return 'apiKey';
    case 'basic':
      return 'basic';
    case 'http':
      return asText(node.scheme)?.toLowerCase() === 'basic' ? 'basic' : 'http';
    case 'oauth2':
    case 'openidconnect':
      return 'oauth2';
    case 'mutualtls':
      return 'mutualTLS';
    default:
      return 'unknown';
  }
}

export function readSecurity(requirements: unknown): ApiOperation['security'] {
  if (!Array.isArray(requirements)) return undefined;
  return requirements.map((entry) =>
    sortedEntries(entry).map(([scheme, scopes]) => ({ scheme, scopes: asTexts(scopes), node: asRaw(entry) })),
  );
}
