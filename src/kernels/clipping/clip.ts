import { squaredApart } from '../clouds/point-tree.ts';
import { joined } from '../geometry/arrange.ts';
import { keptPoints } from '../geometry/kept-points.ts';
import { compactMesh, meshOf } from '../geometry/parts.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Mesh, Surface } from '../values.ts';
import type { Boundary, Region } from './regions.ts';

/** A crossing nearer to a vertex than this share of its edge is taken to be at the vertex, to avoid slivers. */
const SNAP = 1e-6;

type Put = (a: number, b: number, c: number) => void;

/** New vertices on the edges of a mesh, one an edge however many triangles ask. */
class EdgeVertices {
  readonly #old: Float64Array;
  readonly #added: number[] = [];
  readonly #byEdge = new Map<number, number>();

  constructor(positions: Float64Array) {
    this.#old = positions;
  }

  /** The vertex `share` of the way from a to b. */
  between(a: number, b: number, share: number): number {
    const old = this.#old;
    const key = Math.min(a, b) * old.length + Math.max(a, b);
    const vertex = this.#byEdge.get(key) ?? (old.length + this.#added.length) / 3;
    if (3 * vertex < old.length + this.#added.length) return vertex;
    this.#byEdge.set(key, vertex);
    for (let axis = 0; axis < 3; axis++) {
      this.#added.push(old[3 * a + axis] + share * (old[3 * b + axis] - old[3 * a + axis]));
    }
    return vertex;
  }

  get added(): Float64Array {
    return Float64Array.from(this.#added);
  }
}

/** The triangles that `replace` puts out, four at most, in place of each of a mesh's own. */
function rebuilt(
  { triangles }: Mesh,
  progress: Progress,
  replace: (a: number, b: number, c: number, put: Put) => void,
): Uint32Array {
  const out = new Uint32Array(4 * triangles.length);
  let length = 0;
  const put: Put = (a, b, c) => {
    if (a === b || b === c || c === a) return;
    out[length++] = a;
    out[length++] = b;
    out[length++] = c;
  };
  for (let t = 0; t < triangles.length; t += 3) {
    if (t % 49152 === 0) progress(t / triangles.length);
    replace(triangles[t], triangles[t + 1], triangles[t + 2], put);
  }
  checkLimit('triangles', length / 3, 'Clip a coarser mesh.');
  return out.slice(0, length);
}

/** The struts, as the ends of each, that `replace` gives in place of each of a mesh's own. */
function restrung({ struts }: Mesh, replace: (a: number, b: number) => number[]): Uint32Array | undefined {
  if (!struts) return undefined;
  const ends: number[] = [];
  for (let at = 0; at < struts.length; at += 2) ends.push(...replace(struts[at], struts[at + 1]));
  return Uint32Array.from(ends);
}

/** Halves long edges near a boundary until none is left, as it could pass through a triangle and miss its corners. */
function refined(whole: Mesh, boundary: Boundary, progress: Progress): [Mesh, outside: Float64Array] {
  let mesh = whole;
  let outside = boundary.outside(mesh.positions, part(progress, 0, 0.8));
  const waiting: Progress = () => progress(0.8);
  while (boundary.edge < Infinity) {
    const [p, middles] = [mesh.positions, new EdgeVertices(mesh.positions)];
    // It depends on the edge alone, so the triangles on both sides agree.
    const middleOf = (a: number, b: number): number => {
      const clearance = Math.min(Math.abs(outside[a]), Math.abs(outside[b]));
      return squaredApart(p, a, b) > Math.max(boundary.edge, clearance) ** 2 ? middles.between(a, b, 0.5) : -1;
    };
    const triangles = rebuilt(mesh, waiting, (a, b, c, put) => {
      putSplit(a, b, c, middleOf(a, b), middleOf(b, c), middleOf(c, a), put);
    });
    const struts = restrung(mesh, (a, b) => {
      const middle = middleOf(a, b);
      return middle < 0 ? [a, b] : [a, middle, middle, b];
    });
    const { added } = middles;
    if (added.length === 0) break;
    mesh = meshOf(joined(Float64Array, [p, added]), triangles, struts);
    outside = joined(Float64Array, [outside, boundary.outside(added, waiting)]);
  }
  return [mesh, outside];
}

/** Puts out a triangle split at the middles of its edges. An edge that stays whole has −1. */
function putSplit(a: number, b: number, c: number, ab: number, bc: number, ca: number, put: Put): void {
  if (ab < 0 && bc < 0 && ca < 0) return put(a, b, c);
  // Turned until ab is split, and ca only if all three are.
  if (ab < 0 || (ca >= 0 && bc < 0)) return putSplit(b, c, a, bc, ca, ab, put);
  put(ab, b, bc < 0 ? c : bc);
  put(a, ab, ca < 0 ? c : ca);
  if (bc >= 0) put(ab, bc, ca < 0 ? c : ca);
  if (ca >= 0) put(ca, bc, c);
}

function cut(mesh: Mesh, outside: Float64Array, progress: Progress): Mesh {
  const crossings = new EdgeVertices(mesh.positions);
  const crossing = (inner: number, outer: number): number => {
    const share = outside[inner] / (outside[inner] - outside[outer]);
    return share < SNAP ? inner : crossings.between(inner, outer, share);
  };
  const keep = (a: number, b: number, c: number, put: Put): void => {
    const [inA, inB, inC] = [outside[a] <= 0, outside[b] <= 0, outside[c] <= 0];
    if (inA && inB && inC) return put(a, b, c);
    if (!inA && !inB && !inC) return;
    // Turned until a is inside and c outside.
    if (!inA || inC) return keep(b, c, a, put);
    put(a, inB ? crossing(b, c) : crossing(a, b), crossing(a, c));
    if (inB) put(a, b, crossing(b, c));
  };
  const triangles = rebuilt(mesh, progress, keep);
  const struts = restrung(mesh, (a, b) => {
    if (outside[a] > 0 && outside[b] > 0) return [];
    const ends = [outside[a] > 0 ? crossing(b, a) : a, outside[b] > 0 ? crossing(a, b) : b];
    return ends[0] === ends[1] ? [] : ends;
  });
  return compactMesh(joined(Float64Array, [mesh.positions, crossings.added]), triangles, struts);
}

/** The part of a surface within a region. Triangles and struts are cut at the boundary, and the cut is left open. */
export function clipSurface(surface: Surface, region: Region, progress: Progress): Surface {
  return region.reduce((rest, boundary, index): Surface => {
    if (rest.positions.length === 0) return rest;
    const step = part(progress, index / region.length, (index + 1) / region.length);
    if (rest.kind === 'mesh') return cut(...refined(rest, boundary, part(step, 0, 0.8)), part(step, 0.8, 1));
    const outside = boundary.outside(rest.positions, step);
    return { kind: 'points', positions: keptPoints(rest.positions, (i) => outside[i] <= 0) };
  }, surface);
}
