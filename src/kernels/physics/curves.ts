// Properties against c, over the levels that keep the pores.

import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure, percent } from '../support/text.ts';
import { topologyBounds } from '../thickness/search.ts';
import type { Range } from '../values.ts';
import type { Reader, Reading } from './design.ts';
import { convergenceWarning, hingeWarning, seamWarning, sleeveWarning, taperWarning, thinnessOf } from './findings.ts';
import { porosityOf, type Property, withError } from './study.ts';

export interface Curves {
  readonly levels: Float64Array;
  readonly porosities: Float64Array;
  /** NaN where a solve did not converge. */
  readonly values: ReadonlyMap<Property, Float64Array>;
  /** The greatest of the estimated errors. */
  readonly error: number | null;
  readonly warnings: readonly string[];
}

/** A band that begins at no wall at all is taken from this share of its end. */
const LEAST_SHARE = 1 / 20;

/** Closer together at first, where stiffness and conductivity grow by the greatest factors. */
export function levelsAcross(range: Range, rows: number, from: number | null, to: number | null): Float64Array {
  const { low, high } = topologyBounds(range, 0);
  const first = from ?? (low.c < 0 ? low.c : Math.max(low.c, LEAST_SHARE * high.c));
  const last = to ?? high.c;
  if (!(first < last))
    throw new InputError(`There are no levels from ${figure(first)} to ${figure(last)} mm. Set From below To.`);
  return Float64Array.from({ length: rows }, (_, row) => first + (last - first) * (row / (rows - 1)) ** 1.5);
}

/** One warning for the rows of a curve at which the voxels are too few. */
function thinRows(property: Property, thin: readonly { c: number; error: number | null }[]): string[] {
  if (thin.length === 0) return [];
  const error = Math.max(...thin.map((row) => row.error ?? 0));
  const change = error > 0 ? `, which changes by up to ${percent(error)} on a grid half as fine` : '';
  return [
    `At c = ${thin.map(({ c }) => figure(c, 3)).join(', ')} mm the walls or pores are too few voxels across to trust the ${property}${change}. Raise Voxels (size).`,
  ];
}

export function curvesOf(
  read: Reader,
  levels: Float64Array,
  properties: readonly Property[],
  progress: Progress,
): Curves {
  const porosities = new Float64Array(levels.length);
  const errors: number[] = [];
  // The first of each kind, since every row would word it a little differently.
  const warnings = new Map<string, readonly string[]>();
  const note = (kind: string, texts: readonly string[]) => warnings.get(kind)?.length || warnings.set(kind, texts);
  const at = ({ c }: Reading, texts: readonly string[]) => texts.map((text) => `At c = ${figure(c, 3)} mm: ${text}`);
  const total = properties.length * levels.length;
  const values = properties.map((property, turn) => {
    const thin: { c: number; error: number | null }[] = [];
    const column = levels.map((c, row) => {
      const done = turn * levels.length + row;
      const own = part(progress, done / total, (done + 1) / total);
      const reading = read(property, c, part(own, 0, 0.8));
      const study = withError(reading.study, reading.sample.coarse, part(own, 0.8, 1));
      porosities[row] = porosityOf(study);
      if (study.error !== null) errors.push(study.error);
      if (thinnessOf(study)) thin.push({ c, error: study.error });
      note('sample', reading.sample.warnings);
      note('seams', seamWarning(study.geometry));
      note('tapers', taperWarning(study));
      note('sleeve', at(reading, sleeveWarning(study)));
      note('hinges', at(reading, hingeWarning(study)));
      note(`${property} ${row}`, at(reading, convergenceWarning(study)));
      return study.convergence.hasConverged ? reading.value : NaN;
    });
    const zeros = [...levels].filter((_, row) => column[row] === 0).map((c) => figure(c, 3));
    if (zeros.length > 0)
      note(`${property} zeros`, [
        `At c = ${zeros.join(', ')} mm nothing carries the ${property} through the voxels, so it is 0.`,
      ]);
    note(property, thinRows(property, thin));
    return [property, column] as const;
  });
  return {
    levels,
    porosities,
    values: new Map(values),
    error: errors.length > 0 ? Math.max(...errors) : null,
    warnings: [...warnings.values()].flat(),
  };
}

/** The value of one curve where another, which rises, takes a value. Between rows, roots of both are interpolated that are
 * about linear in c. */
export function valueWhere(rising: Float64Array, wanted: number, other: Float64Array): number | null {
  const after = rising.findIndex((value, row) => row > 0 && rising[row - 1] <= wanted && wanted <= value);
  if (after < 0) return null;
  const [x0, x1, y0, y1] = [rising[after - 1], rising[after], other[after - 1], other[after]];
  if (x0 === x1) return y0;
  const share = (wanted ** (2 / 3) - x0 ** (2 / 3)) / (x1 ** (2 / 3) - x0 ** (2 / 3));
  return (y0 ** 0.25 + share * (y1 ** 0.25 - y0 ** 0.25)) ** 4;
}
