import { distancesToMesh } from '../distance/triangle-distance.ts';
import { boundsOf, countOf, longestSide, sidesOf, vec3 } from '../geometry/lattice.ts';
import { scatteredIn } from '../geometry/scatter.ts';
import { part, type Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import { enclosureOf } from '../triangles/enclosure.ts';
import type { Box, Mesh } from '../values.ts';

/** How finely triangles are split to follow a curved boundary: this many edges across the region. */
const EDGES_ACROSS = 64;

export interface Boundary {
  /** For x, y, z triples: how far out each is, negative inside. It may understate the distance, never overstate it. */
  outside(positions: Float64Array, progress: Progress): Float64Array;
  /** The longest edge that can follow it; Infinity for a plane. */
  readonly edge: number;
}

/** What lies inside all of its boundaries. */
export type Region = readonly Boundary[];

function boundary(edge: number, outside: (positions: Float64Array, at: number) => number): Boundary {
  return {
    edge,
    outside(positions, progress) {
      const values = new Float64Array(positions.length / 3);
      for (let i = 0; i < values.length; i++) {
        if (i % 4096 === 0) progress(i / values.length);
        values[i] = outside(positions, 3 * i);
      }
      return values;
    },
  };
}

function slab({ min, max }: Box, axis: number): Region {
  // What lies on a face stays, however the face was rounded.
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(min[axis]), Math.abs(max[axis]));
  return [
    boundary(Infinity, (p, at) => settled(min[axis] - p[at + axis], slack)),
    boundary(Infinity, (p, at) => settled(p[at + axis] - max[axis], slack)),
  ];
}

function settled(value: number, slack: number): number {
  return Math.abs(value) <= slack ? 0 : value;
}

/** The ellipse or ellipsoid inscribed in a box, over its first `axes` axes. */
function round(box: Box, axes: number): Boundary {
  const radii = vec3((axis) => sidesOf(box)[axis] / 2);
  const [least, greatest] = [Math.min, Math.max].map((pick) => pick(...radii.slice(0, axes)));
  return boundary((least + greatest) / EDGES_ACROSS, (p, at) => {
    let [squared, beyondBox] = [0, -Infinity];
    for (let axis = 0; axis < axes; axis++) {
      const offset = p[at + axis] - box.min[axis] - radii[axis];
      squared += (offset / radii[axis]) ** 2;
      beyondBox = Math.max(beyondBox, Math.abs(offset) - radii[axis]);
    }
    // Both understate the distance; the second does so less, far from a slender shape.
    return Math.max((Math.sqrt(squared) - 1) * least, beyondBox);
  });
}

/** Each simple shape, as it fills a box. The cylinder stands along z. */
export const SHAPES = {
  box: (box: Box): Region => [0, 1, 2].flatMap((axis) => slab(box, axis)),
  ellipsoid: (box: Box): Region => [round(box, 3)],
  cylinder: (box: Box): Region => [...slab(box, 2), round(box, 2)],
};

/** What lies deeper than `inset` inside a closed mesh. */
export function meshRegion(mesh: Mesh, inset: number): Region {
  const encloses = enclosureOf(mesh);
  const edge = longestSide(boundsOf(mesh.positions)) / EDGES_ACROSS;
  const side = boundary(edge, (p, at) => (encloses(p[at], p[at + 1], p[at + 2]) ? -1 : 1));
  const outside = (positions: Float64Array, progress: Progress): Float64Array => {
    const distances = distancesToMesh(mesh, positions, part(progress, 0, 0.7));
    return side.outside(positions, part(progress, 0.7, 1)).map((sign, i) => sign * distances[i] + inset);
  };
  return [{ edge, outside }];
}

const VOLUME_SIDE = 40;

/** The volume of a region within a box, to about a part in a thousand. */
export function volumeWithin(region: Region, box: Box, progress: Progress): number {
  const places = scatteredIn(box, VOLUME_SIDE, seededRandom(1));
  const isOut = new Uint8Array(VOLUME_SIDE ** 3);
  for (const side of region) {
    const values = side.outside(places, part(progress, 1, 1));
    for (let i = 0; i < values.length; i++) isOut[i] |= Number(!(values[i] <= 0));
  }
  const inside = isOut.length - isOut.reduce((a, b) => a + b, 0);
  return (countOf(sidesOf(box)) * inside) / VOLUME_SIDE ** 3;
}
