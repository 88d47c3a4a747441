import { boundsOf } from '../geometry/lattice.ts';
import type { Progress } from '../support/progress.ts';
import { dot, putNormal, squaredGapToSegment } from './geometry.ts';
import { type HalfEdges, next, NONE, triangleOf, turned } from './half-edges.ts';

/** A face starts only where it is flatter than any sampled curve, and spreads over the rounding of float32. */
const [START_COSINE, SPREAD_COSINE] = [Math.cos(1e-5), Math.cos(2e-4)];
/** Mesh raises the middle of a cap by 1/256 of its spacing over the cap's edge. Twice that still counts as one face. */
const BEVEL = 1 / 128;

/**
 * For each triangle, a number for the flat face that it is part of, or 0. A face surrounds a vertex, unlike a facet of
 * a cylinder; or else it lies in a side of the mesh's box, as the cut through a thin wall does.
 */
export function flatFaces(mesh: HalfEdges, tolerance: number, progress: Progress): Uint32Array {
  const { positions: p, corners, twins, leaving } = mesh;
  const faces = new Uint32Array(corners.length / 3);
  const normals = new Float64Array(6);
  const putNormalOf = (triangle: number, at: number) =>
    putNormal(p, corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2], normals, at);
  const isFreeAndParallel = (triangle: number, cosine: number) =>
    faces[triangle] === 0 && putNormalOf(triangle, 3) > 0 && dot(normals, 0, normals, 3) > cosine;
  const spreadFrom = (first: number, joins: (triangle: number) => boolean) => {
    faces[first] = first + 1;
    for (let stack = [first], triangle; (triangle = stack.pop()) !== undefined;) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        if (twins[side] === NONE || !joins(triangleOf(twins[side]))) continue;
        faces[triangleOf(twins[side])] = first + 1;
        stack.push(triangleOf(twins[side]));
      }
    }
  };
  const isFreeAndAt = (triangle: number, axis: number, level: number, slack: number) =>
    Math.abs(p[3 * corners[3 * triangle] + axis] - level) <= slack &&
    Math.abs(p[3 * corners[3 * triangle + 1] + axis] - level) <= slack &&
    Math.abs(p[3 * corners[3 * triangle + 2] + axis] - level) <= slack &&
    faces[triangle] === 0;

  const { min, max } = boundsOf(p);
  for (let axis = 0; axis < 3; axis++) {
    for (const level of [min[axis], max[axis]]) {
      progress(0);
      for (let first = 0; first < faces.length; first++) {
        if (!isFreeAndAt(first, axis, level, 0)) continue;
        const slack = Math.min(BEVEL * Math.sqrt(putNormalOf(first, 0)), tolerance / 4);
        spreadFrom(first, (triangle) => isFreeAndAt(triangle, axis, level, slack));
      }
    }
  }
  for (let vertex = 0; vertex < leaving.length; vertex++) {
    if (vertex % 2 ** 15 === 0) progress(vertex / leaving.length);
    let edge = leaving[vertex];
    if (edge === NONE || twins[edge] === NONE) continue;
    putNormalOf(triangleOf(edge), 0);
    while (edge !== NONE && isFreeAndParallel(triangleOf(edge), START_COSINE)) edge = turned(mesh, edge);
    if (edge === NONE)
      spreadFrom(triangleOf(leaving[vertex]), (triangle) => isFreeAndParallel(triangle, SPREAD_COSINE));
  }
  return faces;
}

/** The two neighbours of a vertex along the outline of a flat face, or null unless there are just two. */
function outlineNeighbours(mesh: HalfEdges, faces: Uint32Array, vertex: number): number[] | null {
  const found = [];
  for (let edge = mesh.leaving[vertex]; edge !== NONE; edge = turned(mesh, edge)) {
    const twin = mesh.twins[edge];
    if (twin !== NONE && faces[triangleOf(edge)] !== faces[triangleOf(twin)]) found.push(mesh.corners[next(edge)]);
  }
  return found.length === 2 ? found : null;
}

/** Whether the original's outline lies near the side that takes its place when a vertex of the thinned mesh goes. */
export function keepsOutline(
  original: HalfEdges,
  thinned: HalfEdges,
  faces: Uint32Array,
  vertex: number,
  tolerance: number,
): boolean {
  const [ends, ways] = [outlineNeighbours(thinned, faces, vertex), outlineNeighbours(original, faces, vertex)];
  if (!ends || !ways) return false;
  const isNear = (on: number) => squaredGapToSegment(original.positions, ends[0], ends[1], on, on, 0) <= tolerance ** 2;
  const isNearFrom = (on: number) => {
    for (let behind = vertex; thinned.leaving[on] === NONE;) {
      const onward = outlineNeighbours(original, faces, on);
      if (!onward || !isNear(on)) return false;
      [behind, on] = [on, onward[0] === behind ? onward[1] : onward[0]];
    }
    return true;
  };
  return isNear(vertex) && ways.every(isNearFrom);
}
