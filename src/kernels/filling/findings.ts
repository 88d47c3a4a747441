// What is said of a filled part.

import { sidesOf, stepsOf } from '../geometry/lattice.ts';
import { porosityOf } from '../modelling/settle.ts';
import { counted, figure, listed, percent } from '../support/text.ts';
import { type WallWarning, warningsAt } from '../thickness/warnings.ts';
import type { Box, Range, Solid } from '../values.ts';
import { faultsAt, poreDeaths } from '../verdict/faults.ts';
import type { Finding } from '../verdict/findings.ts';
import type { Filled } from './fill.ts';

/** The diameter of the narrowest throat that is still open at c; null when none is. */
export function narrowestPore(range: Range, c: number): number | null {
  const death = poreDeaths(range).find((level) => level > c);
  return death === undefined || (c === range.part?.c && range.part.betti[1] === 0) ? null : 2 * (death - c);
}

export function narrowestText(width: number | null): string {
  return width === null ? 'None open' : `${figure(width, 3)} mm`;
}

/** The pores are counted at the chosen level alone. */
export function narrowestFinding(range: Range, c: number): Finding {
  const { poresClosed, pinholesLeft } = faultsAt(range, c);
  const value = narrowestText(narrowestPore(range, c));
  const fault =
    poresClosed > 0
      ? 'narrower ones have closed'
      : pinholesLeft > 0 || c < (range.cMin ?? c)
        ? 'the wall is not yet whole'
        : null;
  const { part, pores } = range;
  // The diagram has the inner pores alone, and none of the loops along the cut.
  const inner = part?.isWhole && pores < part.betti[1] ? `, ${figure(pores)} of them inner` : '';
  const note = fault ?? (c === part?.c ? `of ${counted(part.betti[1], 'pore')}${inner}` : 'all open at this wall');
  return { label: 'Narrowest pore', value, note, ...(fault && { tone: 'warn' }) };
}

/** The share of a side by which a part may fall short of its shape unremarked. */
const SHORTFALL = 0.01;

/** Where a shape comes to a point or an edge in a pore, the part stops short of it. */
function shortfallWarning({ field, bounds }: Solid, shape: Box): string | false {
  const [sides, steps, reached] = [sidesOf(shape), stepsOf(field), sidesOf(bounds)];
  const short = [0, 1, 2].filter((axis) => reached[axis] + 1.5 * steps[axis] < (1 - SHORTFALL) * sides[axis]);
  const spans = short.map(
    (axis) => `about ${figure(reached[axis], 3)} of ${figure(sides[axis], 3)} mm in ${'xyz'[axis]}`,
  );
  return (
    short.length > 0 &&
    `No wall reaches the very ends of the shape, so the part spans ${listed(spans, 'and')}. Add a skin, or choose smaller cells.`
  );
}

/** A porosity that is missed by more than this is out of reach. */
const MISS = 0.005;

function reachWarning(solid: Solid, target: number | null): string | false {
  return (
    target !== null &&
    Math.abs(porosityOf(solid) - target) > MISS &&
    `A porosity of ${percent(target)} is out of reach: at that wall the lattice falls into loose pieces in this shape. The nearest that can be made is ${percent(porosityOf(solid))}. Choose smaller cells or another lattice, or add a skin.`
  );
}

/** `shape` is the box of what was filled, and `target` the porosity that was asked. */
export function fillWarnings({ solid, range }: Filled, shape: Box, target: number | null): WallWarning[] {
  const { c } = solid;
  const { cMin, pores, part } = range;
  const { poresClosed } = faultsAt(range, c);
  const thin = range.diagram.provenance?.signed
    ? 'some necks of the network break'
    : 'it has pinholes at this sampling';
  const closed = part.isWhole
    ? `${figure(poresClosed)} of the ${counted(pores, 'pore')}`
    : `about ${percent(poresClosed / pores)} of the pores`;
  const ofTheWall = [
    reachWarning(solid, target),
    cMin !== null && c < cMin && `This wall is below the safe range: ${thin}. Choose a lower porosity.`,
    poresClosed > 0 && `This wall closes ${closed} inside the part. Choose a higher porosity to keep them all.`,
    range.status === 'no-clean-range' && 'There is no clean range: the narrowest pores shut before the wall is whole.',
  ];
  const others = [
    range.status === 'no-pores' && 'The lattice has no pore inside the part that this sampling shows.',
    shortfallWarning(solid, shape),
  ];
  return [
    ...ofTheWall.flatMap((text) => (text ? { text, remedy: 'hold' as const } : [])),
    ...others.flatMap((text) => (text ? { text } : [])),
    ...warningsAt(range, c, { betti: [1, 0, 0], pinholesLeft: 0, poresClosed: 0, bridges: 0, betaBar: NaN }),
  ];
}
