import type { Schema } from '../../spec/schema.ts';
import { snakeCase, squeezed } from '../names.ts';
import { isScalar, keysOf, schemaAt } from '../operations/property-path.ts';

const NAMING = ['login', 'slug', 'username', 'key', 'name'];

/** Where an object has what a parameter of its path asks for: `{owner}` in `owner.login`, `{projectId}` in `project.id`. */
export function addressPartOf(parameter: string, object: Schema | undefined): string[] | undefined {
  const [asked, keys] = [squeezed(parameter), keysOf(object)];
  const inside = (key: string): string[][] => keysOf(schemaAt(object, [key])).map((inner) => [key, inner]);
  const own = keys.filter((key) => squeezed(key) === asked);
  const paths = [
    ...own.map((key) => [key]),
    ...keys
      .filter((key) => asked.startsWith(squeezed(key)))
      .flatMap(inside)
      .filter((path) => squeezed(path.join('_')) === asked),
    ...NAMING.flatMap((member) => own.flatMap(inside).filter(([, inner = '']) => snakeCase(inner) === member)),
  ];
  return paths.find((path) => {
    const schema = schemaAt(object, path);
    return schema !== undefined && isScalar(schema);
  });
}
