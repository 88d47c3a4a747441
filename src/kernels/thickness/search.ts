// The levels that are allowed, and the search among them.

import { InputError } from '../support/errors.ts';
import type { Range, Table } from '../values.ts';
import { poreDeaths } from '../verdict/faults.ts';
import { lastLevelBefore, sealedFrom, startOf } from '../verdict/levels.ts';

const SCAN = 64;

/** One end of the allowed levels, and what sets it. */
export interface Bound {
  readonly c: number;
  readonly limit:
    | 'pinholes'
    | 'pores'
    | 'least wall'
    | 'least pore'
    | 'domain'
    | 'least modulus'
    | 'most modulus'
    | 'least permeability';
}

export interface Allowed {
  readonly low: Bound;
  readonly high: Bound;
}

/** The (k + 1)-th pore death, where k pores may close. Infinity when none is left to keep open. */
export function closingLevel(range: Range, closePores: number): number {
  if (closePores === 0) return (range.cMin === null ? range.cMax2 : range.cMax1) ?? Infinity;
  return poreDeaths(range).at(closePores) ?? Infinity;
}

/** The level past which the sheet would be cut by the edge of its grid. One that is cut from the start has none. */
export function domainLevel(range: Range): number {
  const { greatest, planeMinima } = range.diagram.growth;
  const border = Math.min(...planeMinima.flatMap((minima) => [minima[0], minima[minima.length - 1]]));
  return border > startOf(range) ? border : greatest;
}

/** The levels that the diagram allows. */
export function topologyBounds(range: Range, closePores: number): Allowed {
  // With no clean range every wall has faults, so none is too thin.
  const low = range.cMin === null ? range.diagram.growth.least : sealedFrom(range);
  const closing = closingLevel(range, closePores);
  const domain = domainLevel(range);
  const end = Math.max(low, Math.min(closing, domain));
  return {
    low: { c: low, limit: 'pinholes' },
    high: { c: lastLevelBefore(low, end), limit: closing <= domain ? 'pores' : 'domain' },
  };
}

/** The c that brings `measure` nearest to a target, the least such c where it is reached. */
export function solveFor(
  measure: (c: number) => number,
  target: number,
  { low, high }: Record<keyof Allowed, Pick<Bound, 'c'>>,
): { c: number; reached: boolean; least: number; most: number } {
  // Scanned first, since a measure such as V need not be monotone.
  const levels = Array.from({ length: SCAN + 1 }, (_, i) =>
    i === SCAN ? high.c : low.c + ((high.c - low.c) * i) / SCAN,
  );
  const values = levels.map(measure);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const crossing = values.findIndex((value, i) => i > 0 && (value - target) * (values[i - 1] - target) <= 0);
  if (crossing < 0) return { c: levels[values.indexOf(target < least ? least : most)], reached: false, least, most };
  let [from, to] = [levels[crossing - 1], levels[crossing]];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (from + to) / 2;
    if ((measure(middle) - target) * (values[crossing - 1] - target) > 0) from = middle;
    else to = middle;
  }
  return { c: to, reached: true, least, most };
}

/** A column of a table of measured wall against c, as a function. Beyond the table the wall changes as 2c. */
export function wallCurve(table: Table, name: 'mean' | 'least'): (c: number) => number {
  const [levels, walls] = ['c', name].map((wanted) => table.columns.find((column) => column.name === wanted)?.values);
  const rows =
    levels instanceof Float64Array && walls instanceof Float64Array
      ? Array.from(levels, (c, i) => [c, walls[i]]).filter((row) => row.every(Number.isFinite))
      : [];
  if (rows.length === 0) {
    throw new InputError(
      'The table on "wall" has no numbers in columns c, mean and least. Link a measured wall curve to it.',
    );
  }
  return (c) => {
    const above = rows.findIndex(([level]) => level >= c);
    if (above <= 0) {
      const [level, wall] = rows[above === 0 ? 0 : rows.length - 1];
      return wall + 2 * (c - level);
    }
    const [[c0, wall0], [c1, wall1]] = [rows[above - 1], rows[above]];
    return wall0 + ((wall1 - wall0) * (c - c0)) / (c1 - c0);
  };
}
