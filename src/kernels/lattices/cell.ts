// The true distance to a lattice over one period, at the period's real proportions.

import { distanceToTriangles } from '../distance/triangle-distance.ts';
import { evaluateOn } from '../formula/evaluate.ts';
import { parseFormula } from '../formula/parse.ts';
import { countOf, vec3 } from '../geometry/lattice.ts';
import { meshLevelSet } from '../meshing/mesh.ts';
import { part, type Progress } from '../support/progress.ts';
import { EQUATIONS } from '../tpms/equations.ts';
import type { CellTerm, Lattice, Vec3 } from '../values.ts';
import { spinodalWaves } from './spinodal.ts';
import { STRUT_CELLS, strutsOf } from './struts.ts';
import { voronoiEdges } from './voronoi.ts';

export type LatticeType = keyof typeof EQUATIONS | keyof typeof STRUT_CELLS | 'spinodal' | 'Voronoi';

export interface LatticeSettings {
  readonly type: LatticeType;
  readonly isNetwork: boolean;
  readonly cell: Vec3;
  /** For a foam: the cells along its period, and which foam. */
  readonly repeat: number;
  readonly seed: number;
}

/** Samples along a cell. A signed distance is smooth at its surface, and so needs fewer than one to struts. */
const SAMPLES = { surface: 48, struts: 80, spinodal: 16, Voronoi: 32 };

export const isFoam = (type: unknown): boolean => type === 'spinodal' || type === 'Voronoi';
export const isSurface = (type: unknown): boolean => type === 'spinodal' || Object.hasOwn(EQUATIONS, String(type));

function periodLattice(period: Vec3, size: number, pad = 0): Lattice {
  const [min, max] = [-pad, size + pad].map((steps) => vec3((axis) => (period[axis] * steps) / size));
  return { shape: vec3(() => size + 2 * pad + 1), box: { min, max } };
}

/** The samples of a period of `size` a side, continued onto a lattice that starts `pad` before it. */
function tiled(samples: Float32Array, size: number, pad: number): Float32Array {
  const side = size + 2 * pad + 1;
  const wrapped = Int32Array.from({ length: side }, (_, i) => (((i - pad) % size) + size) % size);
  const values = new Float32Array(side ** 3);
  for (let row = 0; row < side * side; row++) {
    const from = size * (wrapped[row % side] + size * wrapped[Math.floor(row / side)]);
    for (let x = 0; x < side; x++) values[row * side + x] = samples[from + wrapped[x]];
  }
  return values;
}

/** The distance to the zeros of a periodic function, with its sign. They are traced `pad` samples beyond the period. */
function signedCell(samples: Float32Array, period: Vec3, size: number, pad: number, progress: Progress) {
  const around = { kind: 'grid', ...periodLattice(period, size, pad), values: tiled(samples, size, pad) } as const;
  const lattice = periodLattice(period, size);
  const values = distanceToTriangles(meshLevelSet(around, 0, part(progress, 0, 0.2)), lattice, part(progress, 0.2, 1));
  const signs = tiled(samples, size, 0);
  for (let i = 0; i < countOf(lattice.shape); i++) if (signs[i] <= 0) values[i] = -values[i];
  return { ...lattice, values };
}

function strutCell(ends: readonly Vec3[], cell: Vec3, cells: number, size: number, progress: Progress) {
  const positions = Float64Array.from(ends.flatMap((end) => end.map((x, axis) => x * cell[axis])));
  const lattice = periodLattice(
    vec3((axis) => cells * cell[axis]),
    size,
  );
  const struts = {
    kind: 'mesh',
    positions,
    triangles: new Uint32Array(),
    struts: Uint32Array.from(ends.keys()),
  } as const;
  return { ...lattice, values: distanceToTriangles(struts, lattice, progress) };
}

export function cellOf({ type, isNetwork, cell, repeat, seed }: LatticeSettings, progress: Progress): CellTerm {
  const plain = { op: 'cell', cell, mapping: 'straight', ratio: 1 } as const;
  const form = isNetwork ? 'network' : 'sheet';
  const [making, measuring] = [part(progress, 0, 0.2), part(progress, 0.2, 1)];
  if (type === 'Voronoi')
    return {
      ...plain,
      form: 'struts',
      ...strutCell(voronoiEdges(repeat, seed, making), cell, repeat, repeat * SAMPLES.Voronoi, measuring),
    };
  if (type === 'spinodal') {
    const [size, period] = [repeat * SAMPLES.spinodal, vec3((axis) => repeat * cell[axis])];
    return {
      ...plain,
      form,
      ...signedCell(spinodalWaves(repeat, size, seed, making), period, size, SAMPLES.spinodal, measuring),
    };
  }
  if (Object.hasOwn(STRUT_CELLS, type))
    return {
      ...plain,
      form: 'struts',
      ...strutCell(strutsOf(type as keyof typeof STRUT_CELLS), cell, 1, SAMPLES.struts, progress),
    };
  const size = SAMPLES.surface;
  const turn = { min: [0, 0, 0], max: vec3(() => (2 * Math.PI * (size - 1)) / size) } as const;
  const formula = parseFormula(EQUATIONS[type as keyof typeof EQUATIONS]);
  const samples = evaluateOn(formula, { box: turn, scale: 1 }, { shape: [size, size, size], box: turn }, making);
  // The nearest of a point's copies is never over half a period away.
  return { ...plain, form, ...signedCell(samples, cell, size, size / 2, measuring) };
}
