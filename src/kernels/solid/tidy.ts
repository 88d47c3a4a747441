import { indicesOf } from '../geometry/lattice.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Construction, Grid, Vec3 } from '../values.ts';
import { type Components, componentsOf, smallerThan } from './components.ts';
import { levelled } from './crossing.ts';

const [VOID, SOLID] = [0, 1];

interface Tidying {
  readonly fillCavities: boolean;
  /** Pieces with less than this share of the largest one's samples go. */
  readonly leastPiece: number;
}

/** Sets the parts that a test picks, by their roots, and counts them. */
function paint(mask: Uint8Array, { starts, ends, roots }: Components, value: number, picks: (root: number) => boolean) {
  let count = 0;
  roots.forEach((root, run) => {
    if (!picks(root)) return;
    mask.fill(value, starts[run], ends[run]);
    if (root === run) count++;
  });
  return count;
}

function fillCavities(mask: Uint8Array, shape: Vec3, voids: Components): number {
  const vented = new Uint8Array(voids.roots.length);
  const onBorder = (sample: number) => indicesOf(shape, sample).some((i, axis) => i === 0 || i === shape[axis] - 1);
  voids.roots.forEach((root, run) => {
    vented[root] ||= Number(onBorder(voids.starts[run]) || onBorder(voids.ends[run] - 1));
  });
  return paint(mask, voids, SOLID, (root) => !vented[root]);
}

/**
 * A grid whose solid f ≤ c has lost its sealed cavities and small pieces. Their samples are mirrored about c and all
 * others stay, so the rest of the surface does not move. A void is connected diagonally just when the solid is not.
 */
export function tidied(grid: Grid, c: number, construction: Construction, tidying: Tidying, progress: Progress) {
  const { shape } = grid;
  const { values, level } = levelled(grid, c);
  const mask = new Uint8Array(values.length);
  for (let i = 0; i < mask.length; i++) mask[i] = Number(values[i] <= level);
  const diagonal = construction === 'cell';
  // Cavities first: a piece loose in one becomes part of the wall around it.
  const cavities = tidying.fillCavities
    ? fillCavities(mask, shape, componentsOf(mask, VOID, shape, !diagonal, part(progress, 0, 0.5)))
    : 0;
  const solids = componentsOf(mask, SOLID, shape, diagonal, part(progress, 0.5, 1));
  const pieces = paint(mask, solids, VOID, smallerThan(solids, tidying.leastPiece));
  const result = { ...grid, values: grid.values.slice(), ...(grid.precise && { precise: grid.precise.slice() }) };
  // What the surface knew of its own topology no longer holds once pieces or cavities are gone.
  if (grid.provenance && cavities + pieces > 0) result.provenance = { ...grid.provenance, survey: undefined };
  // Far enough from c that float32 cannot round a sample back across it.
  const leastGap = Math.max(Math.abs(c) * 2 ** -22, 2 ** -126);
  for (let i = 0; i < mask.length; i++) {
    if (mask[i] === Number(values[i] <= level)) continue;
    const gap = Math.max(Math.abs(grid.values[i] - c), leastGap);
    result.values[i] = mask[i] === SOLID ? c - gap : c + gap;
    if (result.precise) result.precise[i] = result.values[i];
  }
  return { grid: result, cavities, pieces, kept: solids.roots.filter((root, run) => root === run).length - pieces };
}
