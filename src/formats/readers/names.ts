// The parts of a file's name.

import { extensionOf } from '../../kernels/support/text.ts';

export const NUMBER = /\d+(?:\.\d+)?/g;

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

export const stemOf = (path: string): string => baseName(path).replace(/(\.[a-z]+)+$/i, '');

/** A name's extension, looking past a gzip's. */
export function innerExtension(name: string): string {
  return extensionOf(name.replace(/\.gz$/i, ''));
}

/** What the names of one numbered series have in common. */
export function seriesOf(name: string): string {
  return stemOf(name).toLowerCase().replaceAll(NUMBER, '0');
}

/** The items that share a key, the most numerous first. */
export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
