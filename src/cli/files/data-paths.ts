// From a path as it was typed to the files that it stands for.

import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { theDataSet } from '../../formats/data-set.ts';
import { naming } from '../../formats/readers/reader.ts';
import { InputError } from '../../kernels/support/errors.ts';
import { attempt } from './system-error.ts';

const statOf = (path: string) => stat(path).catch(() => undefined);

async function filesAmong(folder: string, wanted: (name: string) => boolean): Promise<string[]> {
  const names = (await attempt(`read ${folder}`, readdir(folder))).filter(wanted);
  const found = await Promise.all(names.map((name) => statOf(join(folder, name))));
  // A link that leads nowhere stays, so that reading it is reported.
  return names.filter((_, i) => found[i]?.isFile() ?? true);
}

/** A shell's `*`, `?` and `[1-3]`. Letter case does not count, as on Windows, whose shells pass a pattern on as typed. */
function matcherOf(pattern: string): RegExp {
  const source = pattern.replaceAll(/\[!?[\w-]+\]|\*+|\W/g, (token) => {
    if (token[0] === '*') return '.*';
    return token === '?' ? '.' : token.length > 1 ? token.replace('!', '^') : `\\${token}`;
  });
  try {
    return new RegExp(`^(?!\\.)${source}$`, 'i');
  } catch {
    throw new InputError(`The pattern ${pattern} has a range that runs backward. Write it as in [1-3].`);
  }
}

/** A folder stands for the data set in it, and a pattern for the files that it fits. */
export async function filesAt(path: string): Promise<string[]> {
  const found = await statOf(path);
  if (found?.isDirectory()) {
    const names = await filesAmong(path, () => true);
    const remedy = 'Name the file, or the folder or a pattern of the slices, such as scan/*.tif.';
    return (await naming(path, () => theDataSet(names, remedy))).map((name) => join(path, name));
  }
  if (found || !/[*?]|\[.+\]/.test(basename(path))) return [path];
  const matcher = matcherOf(basename(path));
  const names = await filesAmong(dirname(path), (name) => matcher.test(name));
  if (names.length === 0) throw new InputError(`No file fits the pattern ${path}. Check the folder and the extension.`);
  return names.map((name) => join(dirname(path), name));
}

/** Where the data file that a header names is. A header can only lead to its own folder and those below it. */
export async function companionPath(header: string, named: string): Promise<string | undefined> {
  const parts = named.split(/[/\\]/);
  const isBelow = !isAbsolute(named) && !parts.includes('..') && !named.includes(':');
  const places = [...(isBelow ? [parts] : []), parts.slice(-1)].map((place) => join(dirname(header), ...place));
  for (const path of places.flatMap((place) => [place, `${place}.gz`])) if ((await statOf(path))?.isFile()) return path;
  return undefined;
}
