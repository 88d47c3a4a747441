import { evaluateOn, type Frame } from '../formula/evaluate.ts';
import type { Formula } from '../formula/parse.ts';
import { countOf, longestSide, sidesOf, stepsOf, vec3 } from '../geometry/lattice.ts';
import { meshLevelSet } from '../meshing/mesh.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress } from '../support/progress.ts';
import { figure } from '../support/text.ts';
import { sampleSurface } from '../triangles/sample.ts';
import type { Grid, Lattice, Mesh } from '../values.ts';
import { projectOnto } from './project.ts';

/** What rounding leaves of a sum of sines that should be zero. */
const ROUNDING = 1e-12;

/** The surface on which a formula is zero, within a box. */
export interface Block extends Frame {
  readonly formula: Formula;
}

/** A lattice over a block with `perCell` steps a period. By default 16, or more to make 64 along the longest side. */
export function latticeOfBlock({ box, scale }: Block, perCell: number | null): Lattice {
  const cell = (2 * Math.PI) / scale;
  const step = perCell === null ? Math.min(cell / 16, longestSide(box) / 64) : cell / perCell;
  const shape = vec3((axis) => Math.max(2, Math.round(sidesOf(box)[axis] / step)) + 1);
  checkLimit('samples', countOf(shape), 'Choose fewer cells, or a lower resolution.');
  return { shape, box };
}

/** The block's formula on a lattice. Throws when the surface is nowhere in it. */
export function gridOfBlock(block: Block, lattice: Lattice, progress: Progress): Grid {
  const values = evaluateOn(block.formula, block, lattice, progress);
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  if (least >= 0 || greatest <= 0) {
    throw new InputError(
      `The block holds no surface: g less the level runs from ${figure(least)} to ${figure(greatest)}, and never changes sign. Choose a level that g crosses.`,
    );
  }
  return { kind: 'grid', ...lattice, values };
}

/**
 * Clears each zero that the formula only touches, as the gyroid's does at the first corner of its block. It would
 * be meshed as a speck with no area, and thickened into a loose ball.
 */
function clearTouches({ shape, values }: Grid): void {
  const strides = [1, shape[0], shape[0] * shape[1]];
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) > ROUNDING) continue;
    let [least, greatest] = [Infinity, -Infinity];
    for (let side = 0; side < 6; side++) {
      const [axis, step] = [side >> 1, side & 1 ? 1 : -1];
      const place = (Math.floor(i / strides[axis]) % shape[axis]) + step;
      if (place < 0 || place === shape[axis]) continue;
      least = Math.min(least, values[i + step * strides[axis]]);
      greatest = Math.max(greatest, values[i + step * strides[axis]]);
    }
    if (least > ROUNDING || greatest < -ROUNDING) values[i] = least;
  }
}

/** The surface as triangles, open where it meets the faces of the block. */
export function meshOfBlock(block: Block, lattice: Lattice, progress: Progress): Mesh {
  const grid = gridOfBlock(block, lattice, part(progress, 0, 0.3));
  clearTouches(grid);
  return meshLevelSet(grid, 0, part(progress, 0.3, 1));
}

/** Evenly spaced points on the surface itself, rather than on the triangles that stand for it. */
export function pointsOfBlock(
  block: Block,
  lattice: Lattice,
  count: number,
  seed: number,
  progress: Progress,
): Float64Array {
  const mesh = meshOfBlock(block, lattice, part(progress, 0, 0.2));
  const positions = sampleSurface(mesh, count, seed, part(progress, 0.2, 0.8));
  projectOnto(block.formula, block, positions, Math.max(...stepsOf(lattice)), part(progress, 0.8, 1));
  return positions;
}
