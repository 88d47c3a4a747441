import { InputError } from '../errors.ts';
import { volumeRatioAt } from '../growth.ts';
import { figure, percent } from '../text.ts';
import type { Range, Table } from '../values.ts';
import { porosityAt } from './porosity.ts';
import { preferredLevel } from './preferred.ts';
import { type Allowed, type Bound, closingLevel, solveFor, topologyBounds, wallCurve } from './search.ts';

export const TARGETS = ['volume', 'porosity', 'thickness', 'wall'] as const;

export type Wishes = Readonly<Record<(typeof TARGETS)[number] | 'leastWall' | 'leastPore', number | null>> & {
  readonly closePores: number;
};

export interface Choice {
  readonly c: number;
  /** What holds c away from what was asked; `conflict` when no c meets all the limits. */
  readonly limit: Bound['limit'] | 'conflict' | null;
  readonly warnings: string[];
}

export const REASONS: Record<Bound['limit'], string> = {
  pinholes: 'a thinner wall has pinholes',
  pores: 'a thicker wall shuts pores',
  'least wall': "a thinner wall is below the printer's least wall",
  'least pore': "a thicker wall leaves pores below the printer's least open pore",
  domain: 'a thicker wall is cut by the edge of the grid, unless DUDF is given a wider margin',
};

const wallAt = ({ c }: { c: number }): string => `${figure(2 * c)} mm`;

function withPrinterLimits(
  range: Range,
  topology: Allowed,
  { leastWall, leastPore, closePores }: Wishes,
  walls?: Table,
): Allowed {
  let { low, high } = topology;
  if (leastWall !== null) {
    // A solid's thinnest place is gone at cMin, and a sheet at 0.
    const noWall = range.diagram.provenance?.signed ? low.c : 0;
    const span = { low: { ...low, c: noWall }, high: { ...high, c: 10 * Math.max(high.c, leastWall) } };
    const c = walls ? solveFor(wallCurve(walls, 'least'), leastWall, span).c : noWall + leastWall / 2;
    if (c > low.c) low = { c, limit: 'least wall' };
  }
  // A throat that shuts at level d is 2(d − c) wide at c.
  const c = closingLevel(range, closePores) - (leastPore ?? 0) / 2;
  if (leastPore !== null && c < high.c) high = { c, limit: 'least pore' };
  return { low, high };
}

function aimAt(
  name: string,
  target: number,
  measure: (c: number) => number,
  show: (value: number) => string,
  allowed: Allowed,
): Choice {
  const { c, reached, least, most } = solveFor(measure, target, allowed);
  if (reached) return { c, limit: null, warnings: [] };
  const limit = [allowed.low, allowed.high].find((bound) => bound.c === c)?.limit ?? null;
  const warning = `A ${name} of ${show(target)} is out of reach${limit ? `: ${REASONS[limit]}` : ''}. The reachable interval is ${show(least)} to ${show(most)}, and the nearest was taken.`;
  return { c, limit, warnings: [warning] };
}

function chooseWithin(range: Range, wishes: Wishes, allowed: Allowed, walls?: Table): Choice {
  const ratio = (c: number) => volumeRatioAt(range.diagram, c);
  if (wishes.volume !== null) return aimAt('volume ratio', wishes.volume, ratio, percent, allowed);
  if (wishes.porosity !== null)
    return aimAt('porosity', wishes.porosity, (c) => porosityAt(range, c), percent, allowed);
  if (wishes.wall !== null) {
    if (!walls)
      throw new InputError(
        'A measured wall can only be aimed at with a wall curve. Link one to "wall", or set Thickness instead.',
      );
    return aimAt('measured wall', wishes.wall, wallCurve(walls, 'mean'), (wall) => `${figure(wall)} mm`, allowed);
  }
  const c = wishes.thickness === null ? preferredLevel(range) : wishes.thickness / 2;
  const crossed = c < allowed.low.c ? allowed.low : c > allowed.high.c ? allowed.high : null;
  if (!crossed) return { c, limit: null, warnings: [] };
  if (wishes.thickness === null) return { ...crossed, warnings: [] };
  const warning = `A wall of ${wallAt({ c })} is outside the allowed range, ${wallAt(allowed.low)} to ${wallAt(allowed.high)}: ${REASONS[crossed.limit]}.`;
  return { c, limit: null, warnings: [warning] };
}

/** The level that best meets the one target among the wishes, within the range and the printer's limits. */
export function chooseLevel(range: Range, wishes: Wishes, walls?: Table): Choice {
  const targets = TARGETS.filter((name) => wishes[name] !== null);
  if (targets.length > 1)
    throw new InputError(`Only one target can be met, but ${targets.join(' and ')} are set. Leave all but one empty.`);
  if (wishes.thickness !== null && wishes.thickness <= 0 && !range.diagram.provenance?.signed) {
    throw new InputError(
      `Thickness must be above 0, not ${figure(wishes.thickness)}. To thin a closed part, use --solid or set Distance to Signed on DUDF.`,
    );
  }
  const topology = topologyBounds(range, wishes.closePores);
  const { low, high } = withPrinterLimits(range, topology, wishes, walls);
  if (low.c <= high.c) return chooseWithin(range, wishes, { low, high }, walls);

  const choice = chooseWithin(range, wishes, topology, walls);
  const upper = high.c > 0 ? `at most ${wallAt(high)}` : 'thinner than nothing';
  const warning = `No wall meets all the limits: it must be at least ${wallAt(low)} (${REASONS[low.limit]}) and ${upper} (${REASONS[high.limit]}). The printer's limits were left out. Scale the part up, or let some pores close.`;
  return { ...choice, limit: 'conflict', warnings: [warning, ...choice.warnings] };
}
