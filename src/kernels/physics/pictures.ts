// Results as coloured meshes.

import { countOf, vec3 } from '../geometry/lattice.ts';
import { noMesh } from '../geometry/parts.ts';
import { meshSheet } from '../meshing/mesh.ts';
import type { Progress } from '../support/progress.ts';
import type { Mesh } from '../values.ts';
import { type Compliance, directionAt } from './properties/moduli.ts';
import type { Sample } from './voxels/sample.ts';
import { centresOf, Phase, stridesOf, type Voxels } from './voxels/voxels.ts';

type Scalar = NonNullable<Mesh['scalar']>;

/** Colours are averaged over this many voxels, which hides the steps of their surface. */
const REACH = 1.5;
const RINGS = 72;

function meanAround(
  { shape, origin, steps }: Voxels,
  values: Float32Array,
  positions: Float64Array,
  vertex: number,
): number {
  const x = (positions[3 * vertex] - origin[0]) / steps[0] - 0.5;
  const y = (positions[3 * vertex + 1] - origin[1]) / steps[1] - 0.5;
  const z = (positions[3 * vertex + 2] - origin[2]) / steps[2] - 0.5;
  let [sum, weights] = [0, 0];
  for (let k = Math.max(0, Math.ceil(z - REACH)); k < Math.min(shape[2], z + REACH); k++) {
    for (let j = Math.max(0, Math.ceil(y - REACH)); j < Math.min(shape[1], y + REACH); j++) {
      for (let i = Math.max(0, Math.ceil(x - REACH)); i < Math.min(shape[0], x + REACH); i++) {
        const value = values[i + shape[0] * (j + shape[1] * k)];
        if (Number.isNaN(value)) continue;
        const weight = (REACH - Math.abs(i - x)) * (REACH - Math.abs(j - y)) * (REACH - Math.abs(k - z));
        sum += weight * value;
        weights += weight;
      }
    }
  }
  return sum / weights;
}

/** The surface of the solid, coloured by a value in each voxel that is NaN where there is none. An image has no surface. */
export function colouredSolid({ voxels, depths }: Sample, scalar: Scalar, progress: Progress): Mesh {
  if (voxels.shape.includes(1)) return noMesh();
  const values = depths ?? new Float32Array(voxels.phases).map((phase) => (phase === Phase.solid ? -1 : 1));
  const mesh = meshSheet({ kind: 'grid', ...centresOf(voxels), values }, 0, 'vertex', () => progress(0));
  const colours = new Float32Array(mesh.positions.length / 3).map((_, vertex, { length }) => {
    if ((vertex & 0x3fff) === 0) progress(vertex / length);
    return meanAround(voxels, scalar.values, mesh.positions, vertex);
  });
  return { ...mesh, scalar: { ...scalar, values: colours } };
}

/** Two triangles for each wanted square between rows of vertices. */
function squaresOf(columns: number, rows: number, isWanted: (column: number, row: number) => boolean): Uint32Array {
  const corners: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [low, high] = [column + (columns + 1) * row, column + (columns + 1) * (row + 1)];
      if (isWanted(column, row)) corners.push(low, low + 1, high + 1, low, high + 1, high);
    }
  }
  return Uint32Array.from(corners);
}

/** The surface that lies as far from the origin in each direction as the material is stiff in it. */
export function youngSurface(compliance: Compliance): Mesh {
  const values = new Float32Array((2 * RINGS + 1) * (RINGS + 1));
  const positions = new Float64Array(3 * values.length);
  for (let vertex = 0; vertex < values.length; vertex++) {
    const [ring, turn] = [Math.floor(vertex / (2 * RINGS + 1)), vertex % (2 * RINGS + 1)];
    const direction = directionAt(Math.PI * (1 - ring / RINGS), (Math.PI * turn) / RINGS);
    values[vertex] = compliance.young(direction);
    positions.set(
      vec3((axis) => direction[axis] * values[vertex]),
      3 * vertex,
    );
  }
  if (!values.some((young) => young > 0)) return noMesh();
  const triangles = squaresOf(2 * RINGS, RINGS, () => true);
  return { kind: 'mesh', positions, triangles, scalar: { name: "Young's modulus", unit: 'GPa', values } };
}

/** The pores of one layer of voxels across an axis, at a share of the way along it, coloured by a value in each voxel. */
export function colouredCut(
  voxels: Voxels,
  across: number,
  share: number,
  scalar: Omit<Scalar, 'values'>,
  valueAt: (voxel: number) => number,
): Mesh {
  const { shape, origin, steps, phases } = voxels;
  const [u, v, strides] = [(across + 1) % 3, (across + 2) % 3, stridesOf(shape)];
  const layer = Math.min(shape[across] - 1, Math.floor(share * shape[across]));
  const voxelAt = (i: number, j: number) =>
    layer * strides[across] +
    Math.min(Math.max(i, 0), shape[u] - 1) * strides[u] +
    Math.min(Math.max(j, 0), shape[v] - 1) * strides[v];
  const values = new Float32Array(countOf(vec3((axis) => (axis === across ? 1 : shape[axis] + 1))));
  const positions = new Float64Array(3 * values.length);
  for (let vertex = 0; vertex < values.length; vertex++) {
    const [i, j] = [vertex % (shape[u] + 1), Math.floor(vertex / (shape[u] + 1))];
    positions.set(
      vec3((axis) => origin[axis] + steps[axis] * (axis === u ? i : axis === v ? j : layer + 0.5)),
      3 * vertex,
    );
    const around = [voxelAt(i - 1, j - 1), voxelAt(i, j - 1), voxelAt(i - 1, j), voxelAt(i, j)];
    values[vertex] = around.reduce((sum, voxel) => sum + valueAt(voxel), 0) / 4;
  }
  const triangles = squaresOf(shape[u], shape[v], (i, j) => phases[voxelAt(i, j)] === Phase.pore);
  return triangles.length > 0 ? { kind: 'mesh', positions, triangles, scalar: { ...scalar, values } } : noMesh();
}
