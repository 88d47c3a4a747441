// The triangles of each of the 256 kinds of cell, derived from convex hulls.
//
// In either construction one phase is 26-connected: the void for `vertex`, the solid for `cell`. In a cell, take the
// convex hull of that phase's corners and of the crossings on the edges. Being convex, it joins all those corners,
// across a face or the body diagonal, and so leaves the other phase joined along edges only. Its facets inside the
// cell are the surface. On a face it is the hull of that face's points alone, so neighbouring cells always agree.

import { vec3 } from '../geometry/lattice.ts';
import type { Construction, Vec3 } from '../values.ts';

/** An edge of the cell, from a corner along an axis. Bit k of a corner is its coordinate on axis k. */
interface Edge {
  readonly corner: number;
  readonly axis: number;
}

type Triangle = readonly [Edge, Edge, Edge];

interface Crossing extends Edge {
  readonly place: Vec3;
  /** A bit for each of the two faces that it lies on. */
  readonly faces: number;
}

const CORNERS = Array.from({ length: 8 }, (_, corner) => vec3((axis) => (corner >> axis) & 1));

/** Each lies a little off its edge's middle, by unrelated amounts, so that no four inside a cell are coplanar. */
const CROSSINGS: readonly Crossing[] = CORNERS.flatMap((start, corner) =>
  [0, 1, 2]
    .filter((axis) => start[axis] === 0)
    .map((axis) => ({
      corner,
      axis,
      place: vec3((k) => (k === axis ? 0.5 + Math.sin((3 * corner + axis + 1) ** 2) / 100 : start[k])),
      faces: start.reduce((faces, side, k) => (k === axis ? faces : faces | (1 << (2 * k + side))), 0),
    })),
);

/** Which side of the plane through a, b and c all the points are on: 1 in front, −1 behind, 0 for both. */
function sideOfAll(a: Vec3, b: Vec3, c: Vec3, points: readonly Vec3[]): number {
  const nx = (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]);
  const ny = (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]);
  const nz = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  let side = 0;
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    if (point === a || point === b || point === c) continue;
    const own = Math.sign(nx * (point[0] - a[0]) + ny * (point[1] - a[1]) + nz * (point[2] - a[2]));
    if (own === -side) return 0;
    side = own;
  }
  return side;
}

/** The facets inside the cell of the hull around a set of corners, counter-clockwise seen from outside the hull. */
function hullFacets(joined: number): Triangle[] {
  const crossed = CROSSINGS.filter(({ corner, axis }) => ((joined >> corner) ^ (joined >> (corner + (1 << axis)))) & 1);
  const points = [...CORNERS.filter((_, corner) => (joined >> corner) & 1), ...crossed.map(({ place }) => place)];
  const facets: Triangle[] = [];
  for (let i = 0; i < crossed.length; i++) {
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) {
        if (crossed[i].faces & crossed[j].faces & crossed[k].faces) continue;
        const side = sideOfAll(crossed[i].place, crossed[j].place, crossed[k].place, points);
        if (side < 0) facets.push([crossed[i], crossed[j], crossed[k]]);
        if (side > 0) facets.push([crossed[i], crossed[k], crossed[j]]);
      }
    }
  }
  return facets;
}

let hulls: Triangle[][] | undefined;

/** The triangles of the cell whose solid corners are the bits of `solid`, three edges each, facing the void. */
export function cellTriangles(solid: number, construction: Construction): Edge[] {
  hulls ??= Array.from({ length: 256 }, (_, joined) => hullFacets(joined));
  return construction === 'cell' ? hulls[solid].flat() : hulls[255 - solid].flat().reverse();
}
