// From the numbers in a file to checked points or a checked mesh.

import { compactMesh } from '../../../kernels/geometry/parts.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { checkLimit } from '../../../kernels/support/limits.ts';
import { counted, figure } from '../../../kernels/support/text.ts';
import type { Mesh, Points, Surface } from '../../../kernels/values.ts';
import { copyRun, type Run } from '../decoding/scalars.ts';
import { damaged, PROGRESS_MASK, type ReadContext, TOO_MANY } from '../reader.ts';
import { splitPolygon } from './polygon.ts';

/** Numbers whose count is not known beforehand. */
export class NumberList<T extends Float64Array | Uint32Array> {
  length = 0;
  #array: T;
  readonly #Type: new (length: number) => T;

  constructor(Type: new (length: number) => T, room = 1024) {
    this.#Type = Type;
    this.#array = new Type(room);
  }

  push(value: number): void {
    if (this.length === this.#array.length) {
      const longer = new this.#Type(2 * this.length);
      longer.set(this.#array);
      this.#array = longer;
    }
    this.#array[this.length++] = value;
  }

  /** Adds each two neighbours in a chain of vertices, as the ends of a strut. */
  pushLinks(chain: ArrayLike<number>): void {
    checkLimit('triangles', this.length / 2 + chain.length - 1, TOO_MANY);
    for (let i = 1; i < chain.length; i++) {
      if (chain[i - 1] === chain[i]) continue;
      this.push(chain[i - 1]);
      this.push(chain[i]);
    }
  }

  /** A view on the numbers so far. */
  get values(): T {
    return this.#array.subarray(0, this.length) as T;
  }
}

/** Polygons, as a file lists them: each is its count of corners, then their vertex indices. */
export class Faces {
  readonly #list = new NumberList(Uint32Array);
  #triangles = 0;

  /** Starts a polygon. */
  open(corners: number): void {
    if (!Number.isInteger(corners) || corners < 0) throw damaged(`A face has ${corners} corners`);
    this.#triangles += Math.max(0, corners - 2);
    checkLimit('triangles', this.#triangles, TOO_MANY);
    this.#list.push(corners);
  }

  corner(vertex: number): void {
    if (vertex >>> 0 !== vertex) throw damaged('A face names a vertex that cannot exist');
    this.#list.push(vertex);
  }

  add(corners: ArrayLike<number>): void {
    this.open(corners.length);
    for (let i = 0; i < corners.length; i++) this.corner(corners[i]);
  }

  /** In a strip each vertex makes a triangle with the two before it. */
  addStrip(strip: ArrayLike<number>): void {
    for (let i = 2; i < strip.length; i++) {
      const [older, old, vertex] = [strip[i - 2], strip[i - 1], strip[i]];
      if (vertex !== old && old !== older && older !== vertex)
        this.add(i % 2 ? [old, older, vertex] : [older, old, vertex]);
    }
  }

  /** Three indices a triangle. Faces of fewer than three corners give none. */
  triangulate(positions: Float64Array, context: ReadContext): Uint32Array {
    const [list, triangles, vertices] = [this.#list.values, new Uint32Array(3 * this.#triangles), positions.length / 3];
    let out = 0;
    for (let at = 0, face = 0; at < list.length; at += list[at] + 1, face++) {
      if ((face & PROGRESS_MASK) === 0) context.progress(1);
      const corners = list[at];
      for (let i = at + 1; i <= at + corners; i++) {
        if (list[i] >= vertices)
          throw damaged(`Face ${figure(face + 1)} names a vertex past the last of ${figure(vertices)}`);
        if (corners === 3) triangles[out++] = list[i];
      }
      if (corners > 3) out = splitPolygon(positions, list.subarray(at + 1, at + 1 + corners), triangles, out);
    }
    return triangles.subarray(0, out);
  }
}

/** Room for the points that a header promises. */
export function positionsFor(count: number): Float64Array {
  checkLimit('points', count, TOO_MANY);
  return new Float64Array(3 * count);
}

/** Points from the binary runs of their x, y and z. */
export function positionsFrom(view: DataView, axes: readonly Run[], count: number, context: ReadContext): Float64Array {
  const positions = positionsFor(count);
  for (let first = 0; first < count; first += PROGRESS_MASK) {
    context.progress(first / count);
    for (const [axis, run] of axes.entries()) {
      const block = { ...run, offset: run.offset + first * run.stride };
      copyRun(view, block, Math.min(PROGRESS_MASK, count - first), positions.subarray(3 * first + axis), 3);
    }
  }
  return positions;
}

function allFinite(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) if (!Number.isFinite(numbers[at])) return false;
  return true;
}

/** Moves the finite points to the front, and notes in `places` where each went, or −1. */
function keepFinite(positions: Float64Array, places?: Int32Array): Float64Array {
  let kept = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const finite =
      Number.isFinite(positions[at]) && Number.isFinite(positions[at + 1]) && Number.isFinite(positions[at + 2]);
    if (places) places[at / 3] = finite ? kept / 3 : -1;
    if (!finite) continue;
    if (kept < at) for (let axis = 0; axis < 3; axis++) positions[kept + axis] = positions[at + axis];
    kept += 3;
  }
  return positions.subarray(0, kept);
}

/** The finite points, with a warning that counts the others. */
export function pointsOf(all: Float64Array, context: ReadContext): Points {
  const positions = allFinite(all) ? all : keepFinite(all);
  const dropped = (all.length - positions.length) / 3;
  if (positions.length === 0) {
    throw new InputError(`The file holds no ${dropped ? 'finite ' : ''}points. Check what was exported.`);
  }
  if (dropped) context.warn(`Dropped ${counted(dropped, 'point')} with a coordinate that is missing or not finite.`);
  return { kind: 'points', positions };
}

/** Keeps the runs of `size` vertices that all have a place, and renames them by it. */
function keepPlaced(vertices: Uint32Array, size: number, places: Int32Array): Uint32Array {
  let kept = 0;
  for (let at = 0; at < vertices.length; at += size) {
    if ((places[vertices[at]] | places[vertices[at + 1]] | places[vertices[at + size - 1]]) < 0) continue;
    for (let i = 0; i < size; i++) vertices[kept++] = places[vertices[at + i]];
  }
  return vertices.subarray(0, kept);
}

function finiteMesh(all: Float64Array, triangles: Uint32Array, struts: Uint32Array, context: ReadContext): Mesh {
  const places = new Int32Array(all.length / 3);
  const positions = keepFinite(all, places);
  const [corners, ends] = [keepPlaced(triangles, 3, places), keepPlaced(struts, 2, places)];
  if (corners.length + ends.length === 0)
    throw new InputError('The file holds no triangle or strut with finite corners. Check what was exported.');
  const vertices = counted((all.length - positions.length) / 3, 'vertex', 'vertices');
  const lost = [counted((triangles.length - corners.length) / 3, 'triangle')];
  if (ends.length < struts.length) lost.push(counted((struts.length - ends.length) / 2, 'strut'));
  context.warn(`Dropped ${vertices} with a coordinate that is not finite, and ${lost.join(' and ')} with them.`);
  return compactMesh(positions, corners, ends);
}

/** The finite triangles and struts as a mesh, without unused vertices; or the points when there are neither. */
export function surfaceOf(
  all: Float64Array,
  triangles: Uint32Array,
  context: ReadContext,
  struts: Uint32Array = new Uint32Array(),
): Surface {
  if (triangles.length === 0 && (struts.length === 0 || context.as === 'points')) return pointsOf(all, context);
  const vertices = all.length / 3;
  if (struts.some((vertex) => vertex >= vertices))
    throw damaged(`A line names a vertex past the last of ${figure(vertices)}`);
  const mesh = allFinite(all) ? compactMesh(all, triangles, struts) : finiteMesh(all, triangles, struts, context);
  if (2 * mesh.positions.length < all.length) {
    const remedy =
      triangles.length > 0
        ? 'To use them as points, export them without faces.'
        : 'To use them all, set Read as (as) to points.';
    context.warn(
      `Only ${figure(mesh.positions.length / 3)} of the ${figure(vertices)} vertices are in a face or a line, and the rest were left out. ${remedy}`,
    );
  }
  return mesh;
}
