import { countOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { InputError } from '../../kernels/support/errors.ts';
import type { Progress } from '../../kernels/support/progress.ts';
import type { Vec3 } from '../../kernels/values.ts';

/** What a file cannot always say for itself. */
export interface ReadOptions {
  /** What an NPY array or a table holds. */
  readonly as?: 'auto' | 'points' | 'volume';
  /** The decimal mark of a table. */
  readonly decimal?: 'auto' | 'point' | 'comma';
  /** A table's x, y and z columns, by name or by number from 1, with commas between. */
  readonly columns?: string;
  /** The unit that lengths will be taken in, to check against one that a table states. */
  readonly unit?: string;
  /** The voxels of a raw volume along x, y and z, and the type of its samples. */
  readonly shape?: string;
  readonly sampleType?: string;
  /** The channel of a scan, from 1. */
  readonly channel?: number;
  /** How many voxels along each axis are averaged into one sample. */
  readonly bin?: number;
  readonly progress?: Progress;
}

export const SIDES = /(\d{1,9})\s*[x×*,\s]\s*(\d{1,9})\s*[x×*,\s]\s*(\d{1,9})/i;

/** The sides in the text of the `shape` option; none when it is empty. */
export function shapeIn(text = ''): Vec3 | undefined {
  if (text.trim() === '') return undefined;
  const sides = SIDES.exec(text);
  const shape = vec3((axis) => Number(sides?.[axis + 1]));
  if (sides?.[0] === text.trim() && countOf(shape) > 0) return shape;
  throw new InputError('Give the number of voxels along x, y and z, such as 512x512x300.');
}

/** The three names or numbers in the text of the `columns` option; none when it is empty. */
export function columnsIn(text: string): string[] {
  if (text.trim() === '') return [];
  const names = text.trim().split(/[,;]/.test(text) ? /\s*[,;]\s*/ : /\s+/);
  if (names.length === 3 && new Set(names).size === 3 && !names.includes('')) return names;
  throw new InputError('Give three different columns, by name or by number from 1, such as 2,3,4.');
}
