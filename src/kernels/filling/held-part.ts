// Hold Topology for a filled part. The topology to hold is the one that the finished part has at its nearest safe wall.

import { countOf, indicesOf, rowWords, stepsOf, vec3, volumeOf } from '../geometry/lattice.ts';
import { type Held, held } from '../holding/hold.ts';
import { withBody } from '../implicit/field.ts';
import { ceilingOf, programOf } from '../implicit/program.ts';
import { sampledGrid, valuesOn } from '../implicit/sample.ts';
import { isSigned, stepAt } from '../implicit/terms.ts';
import { envelopeOf, settled } from '../modelling/settle.ts';
import { planesOf } from '../modelling/surface.ts';
import { levelOfShare, shareAtLevel } from '../solid/quantiles.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure } from '../support/text.ts';
import { diagramOf } from '../topology/diagram.ts';
import type { Grid, Implicit, Range, Solid, Wish } from '../values.ts';
import { startOf } from '../verdict/levels.ts';
import { rangeOf, rolesOf } from '../verdict/reading.ts';
import { type PartRange, partRange } from './inner-range.ts';

/** The repairs of more samples do not fit in memory. */
const MOST_SAMPLES = 64e6;
/** The share of the safe range by which the wall to start from lies within it. */
const INSET = 0.1;
const [NEAR_ENOUGH, MOST_TRIES] = [0.002, 3];

export interface Repaired {
  /** The field before the repairs, and the range that they were planned from. */
  readonly plain: Grid;
  readonly range: Range;
  readonly result: Held;
}

/** The level from which each sample is solid. Those of the crumbs at the solid's level are mirrored about that. */
function levelsOf(solid: Solid, field: Implicit, progress: Progress): Grid {
  const [grid, { bits }, [nx]] = [sampledGrid(field, undefined, progress), planesOf(solid, progress), field.shape];
  const gap = Math.min(...stepsOf(field)) / 64;
  const values = grid.values.map((level, i) => {
    const isKept = (bits[Math.floor(i / nx) * rowWords(nx) + ((i % nx) >> 5)] >> (i % nx)) & 1;
    return level <= solid.c === (isKept === 1)
      ? level
      : solid.c + (isKept ? -1 : 1) * Math.max(gap, Math.abs(level - solid.c));
  });
  return { ...grid, values };
}

/** A range whose pores are all the loops of a solid, those along its cut too. */
function rangeAt({ c, betti }: Solid, plain: Grid, progress: Progress): Range {
  const diagram = diagramOf(plain, 'vertex', progress);
  const { birth, death } = diagram;
  const roles = rolesOf(
    diagram,
    (pair) => birth[pair] <= c && c < death[pair],
    (pair) => death[pair] <= c,
  );
  const evidence = {
    certainty: 'sampled',
    leastFeature: null,
    doubt: null,
    pieces: betti[0],
    cavities: betti[2],
  } as const;
  return rangeOf(diagram, roles, 'clean', { cMin: c, evidence });
}

/** The part with the samples that the repairs changed. All others keep their own values, so cut faces stay smooth. */
function withRepairs(field: Implicit, { grid, c }: Held, progress: Progress): Implicit {
  const levels = sampledGrid(field, undefined, progress).values;
  const values = valuesOn(
    field,
    programOf(({ body }) => body, c),
    field,
    progress,
  ).map((value) => value + c);
  const [[nx, ny], steps, never] = [field.shape, stepsOf(field), 0.999 * ceilingOf(field)];
  const first = vec3((axis) => Math.round((grid.box.min[axis] - field.box.min[axis]) / steps[axis]));
  grid.values.forEach((level, sample) => {
    const [x, y, z] = indicesOf(grid.shape, sample);
    const i = x + first[0] + nx * (y + first[1] + ny * (z + first[2]));
    if (level !== levels[i] && levels[i] < never) values[i] = level;
  });
  const signed = isSigned(field.body) || undefined;
  return withBody(field, { op: 'grid', shape: field.shape, box: field.box, values, signed });
}

/** Within the safe range, and with no least width to keep, nothing needs repair, so there the part may have any size. */
export function heldPart(
  given: Implicit,
  known: PartRange,
  chosen: number,
  wish: Wish,
  isOnePiece: boolean,
  progress: Progress,
): { solid: Solid; repaired?: Repaired } {
  const [{ aim }, { quantiles }] = [wish, known.part];
  const at = (c: number, own: Implicit, from: number, to: number) =>
    settled({ field: own, c, construction: 'vertex' }, part(progress, from, to));
  const filling = (given.provenance.shapeVolume ?? volumeOf(given.frame)) / volumeOf(given.frame);
  const share = !aim || aim.at === 'level' ? null : aim.at === 'porosity' ? 1 - aim.value : aim.value / filling;
  const isMet = share !== null && Math.abs(shareAtLevel(quantiles, chosen) - share) <= NEAR_ENOUGH;
  let c = share === null || isMet ? (aim?.at === 'level' ? aim.value : chosen) : levelOfShare(quantiles, share);
  // A wall that is too thin for the samples is not at fault, so it gets finer ones first.
  const step = Math.max(stepAt(given.body, c), 1.05 * Math.cbrt(volumeOf(given.frame) / MOST_SAMPLES));
  const field = c < startOf(known) && step < Math.min(...stepsOf(given)) ? withBody(given, given.body, step) : given;
  const range = field === given ? known : partRange(field, known.part, () => progress(0), quantiles);
  const [low, high] = [startOf(range), range.trade?.c ?? range.cMax1 ?? Infinity];
  const isSafe = range.status !== 'no-clean-range' && low <= c && c < high;
  const inset = high < Infinity ? INSET * (high - low) : 0;
  const start = at(isSafe ? c : Math.max(low + inset, Math.min(high - inset, c)), field, 0, 0.1);
  const isWhole = !isOnePiece || (start.betti[0] === 1 && start.betti[2] === 0);
  if (isSafe && isWhole && wish.leastWall === null && wish.leastPore === null) return { solid: start };
  if (countOf(field.shape) > MOST_SAMPLES) {
    throw new InputError(
      `This wall needs repairs, and the part has ${figure(countOf(field.shape))} samples, more than the ${figure(MOST_SAMPLES)} that can be repaired. Choose a wall from ${figure(2 * low)} to ${figure(2 * high)} mm, or larger cells.`,
    );
  }

  const plain = levelsOf(start, field, () => progress(0.1));
  const own = rangeAt(start, plain, part(progress, 0.1, 0.2));
  // A sheet that is thinner than its films is all film.
  const thinnest = isSigned(field.body) ? -Infinity : Math.max(...stepsOf(field));
  c = Math.max(thinnest, c);
  for (let tries = 1; ; tries++) {
    const from = 1 - 0.8 / tries;
    const result = held(plain, own, c, { ...wish, aim: { at: 'level', value: c } }, isOnePiece, () => progress(from));
    const solid = at(
      c,
      withRepairs(field, result, () => progress(from)),
      from,
      from,
    );
    const miss = share === null ? 0 : solid.volume / envelopeOf(solid) - share;
    const next = Math.max(thinnest, levelOfShare(quantiles, shareAtLevel(quantiles, c) - miss));
    if (Math.abs(miss) <= NEAR_ENOUGH || tries === MOST_TRIES || next === c)
      return { solid, repaired: { plain, range: own, result } };
    c = next;
  }
}
