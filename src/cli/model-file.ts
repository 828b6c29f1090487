import { InputError } from '../errors.ts';
import { type Model, openModel } from '../model/index.ts';
import { Reader, toUrl } from '../spec/reader.ts';

/** The `_model.json` of a release, from a path or a URL. */
export async function readModelFile(location: string): Promise<Model> {
  const { value, name } = await new Reader().read(toUrl(location));
  const model = openModel(value);
  if ('problem' in model) throw new InputError(`${name} ${model.problem}.`);
  return model;
}
