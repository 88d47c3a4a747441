// Voxels as a mesh for another finite-element program.

import { countOf, indicesOf } from '../geometry/lattice.ts';
import { compactMesh } from '../geometry/parts.ts';
import { DisjointSets } from '../support/disjoint-sets.ts';
import { checkLimit } from '../support/limits.ts';
import type { Mesh } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { sideOf } from './hexahedra/element.ts';
import { type HexMesh, hexMeshOf } from './hexahedra/hex-mesh.ts';
import type { Material } from './materials.ts';
import { Workspace } from './solver/workspace.ts';
import type { Spans } from './voxels/spans.ts';
import { AXES, insideCount, Phase, stridesOf, type Voxels } from './voxels/voxels.ts';

/** Our corners in the order of Abaqus and VTK, which go round the bottom face and then the top. */
export const USUAL_CORNERS = [0, 1, 3, 2, 4, 5, 7, 6] as const;

/** The corners of the two triangles of each face, toward −x, +x, −y and so on, turning outward. */
const FACE_CORNERS = AXES.flatMap((axis) =>
  [0, 1].map((side) => {
    const [u, v] = [1 << ((axis + 2 - side) % 3), 1 << ((axis + 1 + side) % 3)];
    return [0, u, u | v, 0, u | v, v].map((corner) => corner | (side << axis));
  }),
);

/** The solid voxels as finite elements, and the test between platens that a solver is to put them to. */
export interface Specimen extends Voxels, Material {
  readonly axis: number;
  readonly platens: 'sliding' | 'bonded';
  readonly strain: number;
  /** What the platens' force is divided by to give a stress, in mm². */
  readonly area: number;
}

/** From Hex Mesh, a mesh is the outer faces of a specimen, and carries it. */
export type SpecimenMesh = Mesh & { readonly specimen?: Specimen };

export interface Elements extends HexMesh {
  /** x, y, z of each node. */
  readonly positions: Float64Array;
}

/** Without the pieces that span nothing. A cell is cut free, and keeps the pieces that go on in its neighbours. */
export function specimenOf(voxels: Voxels, { bits }: Spans, test: Omit<Specimen, keyof Voxels | 'area'>): Specimen {
  const { young, poisson, axis, platens, strain } = test;
  const area = (insideCount(voxels) * countOf(voxels.steps)) / (voxels.shape[axis] * voxels.steps[axis]);
  const phases = bits.map((spanned) => (spanned ? Phase.solid : Phase.pore));
  return { ...voxels, phases, isPeriodic: false, young, poisson, axis, platens, strain, area };
}

export function elementsOf(specimen: Specimen, pulse = (): void => {}): Elements {
  const { shape, origin, steps, phases } = specimen;
  const mesh = withArena((arena) => {
    const { cells, corners, faces } = hexMeshOf(new Workspace(arena, pulse), specimen, phases, Phase.solid, 'corner');
    return { cells: cells.slice(), corners: corners.slice(), faces: faces.slice() };
  });
  const positions = new Float64Array(3 * mesh.faces.length);
  mesh.cells.forEach((cell, element) => {
    if ((element & 0xffff) === 0) pulse();
    const indices = indicesOf(shape, cell);
    for (let corner = 0; corner < 8; corner++)
      for (let axis = 0, at = 3 * mesh.corners[8 * element + corner]; axis < 3; axis++)
        positions[at + axis] = origin[axis] + (indices[axis] + ((corner >> axis) & 1)) * steps[axis];
  });
  return { ...mesh, positions };
}

/** The faces of the elements that no other one covers. */
export function surfaceOf(
  specimen: Specimen,
  { cells, corners, positions }: Elements,
  pulse: () => void,
): SpecimenMesh {
  const { shape, phases } = specimen;
  const strides = stridesOf(shape);
  const open = new Uint8Array(cells.length);
  let count = 0;
  cells.forEach((cell, element) => {
    if ((element & 0xffff) === 0) pulse();
    const indices = indicesOf(shape, cell);
    for (let face = 0; face < 6; face++) {
      const axis = face >> 1;
      if (indices[axis] !== (face & 1) * (shape[axis] - 1) && phases[cell + sideOf(face, 0) * strides[axis]]) continue;
      open[element] |= 1 << face;
      count += 2;
    }
  });
  checkLimit('triangles', count, 'Lower Voxels (size), or crop or bin a scan.');
  const triangles = new Uint32Array(3 * count);
  for (let element = 0, at = 0; element < open.length; element++) {
    for (let face = 0; open[element] >> face; face++)
      for (let i = 0; (open[element] >> face) & 1 && i < 6; i++)
        triangles[at++] = corners[8 * element + FACE_CORNERS[face][i]];
  }
  return { ...compactMesh(positions, triangles), specimen };
}

/** What the test between platens holds. */
export interface Supports {
  /** For each node, whether its piece runs from platen to platen. The others are held still. */
  readonly isLoaded: Uint8Array;
  /** Just enough freedoms to keep each loaded piece from sliding and spinning on its platens, and so none under force. */
  readonly pins: readonly (readonly [node: number, freedom: number])[];
}

export function supportsOf({ axis, platens }: Specimen, { corners, faces, positions }: Elements): Supports {
  const pieces = new DisjointSets(faces.length);
  for (let at = 0; at < corners.length; at++) pieces.join(corners[at], corners[at & ~7]);
  const touched = new Uint8Array(faces.length);
  faces.forEach((own, node) => (touched[pieces.rootOf(node)] |= own));
  const isLoaded = faces.map((_, node) => Number((touched[pieces.rootOf(node)] & (9 << axis)) === 9 << axis));
  const [u, v] = AXES.filter((other) => other !== axis);
  const ends = new Map<number, [number, number]>();
  for (let node = 0; platens === 'sliding' && node < faces.length; node++) {
    if (!isLoaded[node] || !(faces[node] & (1 << axis))) continue;
    const own = ends.get(pieces.rootOf(node)) ?? [node, node];
    if (positions[3 * node + u] < positions[3 * own[0] + u]) own[0] = node;
    if (positions[3 * node + u] > positions[3 * own[1] + u]) own[1] = node;
    ends.set(pieces.rootOf(node), own);
  }
  const pins = [...ends.values()].flatMap(
    ([first, last]) =>
      [
        [first, u],
        [first, v],
        [last, v],
      ] as const,
  );
  return { isLoaded, pins };
}
