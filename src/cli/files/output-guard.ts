// Refuses an output that would replace an input, or another output.

import { basename } from 'node:path';
import { InputError } from '../../kernels/support/errors.ts';
import { hashBytes } from '../../runtime/hash.ts';
import type { FileRef } from '../../runtime/params.ts';
import { type Destination, destinationOf, identityAt, identityOf } from './destination.ts';
import { readBytes } from './local-files.ts';

export interface Inputs {
  /** The files that were read. */
  readonly paths: Iterable<string>;
  /** The data that graphs name. The original of a bundle's data is never read, yet is no less an input. */
  readonly named: Iterable<FileRef>;
}

const REMEDY = 'Choose another name or folder.';

/** The first of `paths` that leads to the same file. */
async function twinAmong(paths: Iterable<string>, destination: Destination): Promise<string | undefined> {
  const others = [...paths];
  const identities = await Promise.all(others.map(identityAt));
  return others[identities.indexOf(identityOf(destination))];
}

async function isNamedData({ path, found }: Destination, named: Iterable<FileRef>): Promise<boolean> {
  const namesakes = [...named].filter(({ name, size }) => name === basename(path) && BigInt(size) === found?.size);
  const actual = namesakes.length > 0 && (await hashBytes(await readBytes(path)));
  return namesakes.some(({ hash }) => hash === actual);
}

/** Throws unless `path` can be written, and is neither one of the inputs nor one of the other outputs. */
export async function checkOutput(path: string, inputs: Inputs, outputs: Iterable<string> = []): Promise<void> {
  const destination = await destinationOf(path);
  const { found } = destination;
  if (
    found?.isFile() &&
    ((await twinAmong(inputs.paths, destination)) || (await isNamedData(destination, inputs.named)))
  )
    throw new InputError(`Writing ${path} would replace an input file. ${REMEDY}`);
  // /dev/null and a terminal take any number of files.
  const twin = found?.isCharacterDevice() ? undefined : await twinAmong(outputs, destination);
  if (twin === undefined) return;
  const clash = twin === path ? `${path} is named for two outputs` : `The outputs ${twin} and ${path} are one file`;
  throw new InputError(`${clash}, so one would replace the other. ${REMEDY}`);
}
