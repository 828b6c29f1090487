const KINDS = ['string', 'integer', 'boolean', 'number'];

function fields(count: number): Record<string, object> {
  const field = (index: number): [string, object] => [
    `field_${String.fromCharCode(97 + index)}`,
    { type: KINDS[index % 4], description: `Field ${index} of this object.` },
  ];
  return Object.fromEntries(Array.from({ length: count }, (_, index) => field(index)));
}

export interface Traits {
  /** A create takes an idempotency key. */
  isKeyed?: boolean;
  /** Each collection has a list, in pages. */
  isListed?: boolean;
}

/** A Swagger 2 spec with `count` resource types of 25 properties each, from `things0_v1` on. */
export function wideSpec(count: number, host: string, { isKeyed, isListed }: Traits = {}): string {
  const [paths, definitions]: [Record<string, object>, Record<string, object>] = [{}, {}];
  for (let index = 0; index < count; index += 1) {
    const schema = { $ref: `#/definitions/Thing${index}` };
    const body = { in: 'body', name: 'body', schema };
    const id = { in: 'path', name: 'id', type: 'string', required: true };
    const key = isKeyed ? [{ in: 'header', name: 'Idempotency-Key', type: 'string' }] : [];
    const ok = { description: 'OK', schema };
    definitions[`Thing${index}`] = {
      type: 'object',
      required: ['label'],
      properties: {
        id: { type: 'string', readOnly: true },
        label: { type: 'string' },
        tags: { type: 'array', items: { type: 'string' } },
        settings: { type: 'object', properties: fields(6) },
        ...fields(21),
      },
    };
    const page = {
      type: 'object',
      properties: { results: { type: 'array', items: schema }, next: { type: 'string' } },
    };
    const list = {
      parameters: [{ in: 'query', name: 'page', type: 'integer' }],
      responses: { 200: { ...ok, schema: page } },
    };
    paths[`/v1/things${index}`] = {
      post: { parameters: [body, ...key], responses: { 201: ok } },
      get: isListed ? list : undefined,
    };
    paths[`/v1/things${index}/{id}`] = {
      get: { parameters: [id], responses: { 200: ok } },
      put: { parameters: [id, body], responses: { 200: ok } },
      delete: { parameters: [id], responses: { 204: { description: 'Gone' } } },
    };
  }
  return JSON.stringify({
    swagger: '2.0',
    info: { title: 'Wide', version: '1' },
    host,
    schemes: ['http'],
    paths,
    definitions,
  });
}
