// A manifold mesh with its neighbours at hand. Half-edge h is side h % 3 of triangle ⌊h / 3⌋, and starts at corners[h].

import type { Progress } from '../support/progress.ts';
import type { Mesh } from '../values.ts';

export const NONE = -1;

export interface HalfEdges {
  readonly positions: Float64Array;
  readonly corners: Uint32Array;
  /** The half-edge that runs the other way, or NONE on a rim. */
  readonly twins: Int32Array;
  /** The half-edge from each vertex at which a counter-clockwise turn around it starts, or NONE if it is unused. */
  readonly leaving: Int32Array;
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

export function cornersOf(corners: Uint32Array, triangle: number): Uint32Array {
  return corners.subarray(3 * triangle, 3 * triangle + 3);
}

export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** The next half-edge counter-clockwise from the same vertex, or NONE when the turn is over. */
export function turned({ corners, twins, leaving }: HalfEdges, edge: number): number {
  const following = twins[previous(edge)];
  return following === leaving[corners[edge]] ? NONE : following;
}

/** The half-edges of a mesh, or else a vertex at which it is not an oriented manifold. */
export function halfEdgesOf({ positions, triangles: corners }: Mesh, progress: Progress): HalfEdges | number {
  const vertices = positions.length / 3;
  const starts = new Uint32Array(vertices + 1);
  for (let edge = 0; edge < corners.length; edge++) starts[corners[edge]]++;
  for (let vertex = 0; vertex < vertices; vertex++) starts[vertex + 1] += starts[vertex];
  const byStart = new Int32Array(corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    if (edge % 2 ** 20 === 0) progress((0.3 * edge) / corners.length);
    byStart[--starts[corners[edge]]] = edge;
  }

  const [twins, leaving] = [new Int32Array(corners.length).fill(NONE), new Int32Array(vertices).fill(NONE)];
  const linked = { positions, corners, twins, leaving };
  const edgeTo = new Int32Array(vertices).fill(NONE);
  for (let vertex = 0; vertex < vertices; vertex++) {
    if (vertex % 2 ** 15 === 0) progress(0.3 + (0.7 * vertex) / vertices);
    const from = starts[vertex];
    const to = starts[vertex + 1];
    for (let i = from; i < to; i++) {
      const end = corners[next(byStart[i])];
      if (end === vertex || edgeTo[end] !== NONE) return vertex;
      edgeTo[end] = byStart[i];
    }
    for (let i = from; i < to; i++) {
      const arriving = previous(byStart[i]);
      const back = edgeTo[corners[arriving]];
      twins[arriving] = back;
      if (back !== NONE) twins[back] = arriving;
    }
    for (let i = from; i < to; i++) {
      edgeTo[corners[next(byStart[i])]] = NONE;
      if (i === from || twins[byStart[i]] === NONE) leaving[vertex] = byStart[i];
    }
    let fan = 0;
    for (let edge = leaving[vertex]; edge !== NONE && fan <= to - from; edge = turned(linked, edge)) fan++;
    const isPillow = fan === 2 && twins[leaving[vertex]] !== NONE;
    if (fan !== to - from || isPillow) return vertex;
  }
  return linked;
}
