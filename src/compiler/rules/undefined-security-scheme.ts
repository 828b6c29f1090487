import { suggestion } from '../names.ts';
import type { Rule } from './rule.ts';

export const undefinedSecurityScheme: Rule = {
  id: 'undefined-security-scheme',
  severity: 'error',
  summary: 'A security scheme is used and not defined.',
  fix: 'Define it under securityDefinitions (Swagger 2) or components.securitySchemes (OpenAPI 3).',
  *check(api) {
    const defined = new Set(api.securitySchemes.map((scheme) => scheme.name));
    const reported = new Set<string>();
    for (const { scheme, node } of api.operations.flatMap((operation) => operation.security?.flat() ?? [])) {
      if (defined.has(scheme) || reported.has(scheme)) continue;
      reported.add(scheme);
      yield {
        place: { node, key: scheme },
        message: `The security scheme "${scheme}" is not defined.${suggestion(scheme, defined)}`,
      };
    }
  },
};
