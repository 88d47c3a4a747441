// Whether a triangle between three vertices of a mesh lies close to the patch of that mesh which it would replace.
//
// On each side of the triangle stands a wall: the plane along the mean normal of the side's ends, which the triangle
// beyond shares. The patch is what the three walls cut out of the mesh. Distance to a triangle is convex, so over the
// patch it is greatest at a vertex or where an edge meets a wall, and only those points need a test. Those on a wall
// are held to its side, which makes the patch span the triangle and so bounds the distance the other way as well.
// The patch must be a disc with just these three corners, or else some of the mesh would be in no patch at all.

import { dot, putNormal, riseOf, squaredGapToSegment } from './geometry.ts';
import { type HalfEdges, next, NONE, triangleOf, turned } from './half-edges.ts';

/** A wall may lean this far from the triangle's normal, as a cosine. */
const LEAST_UPRIGHTNESS = 0.2;
/** Within this share of the tolerance, a vertex is on a wall whichever way it was rounded. */
const ON_WALL = 1e-7;
const LAST_VISIT = 2 ** 27;

export class Fit {
  readonly #mesh: HalfEdges;
  readonly #normals: Float32Array;
  readonly #tolerance: number;
  /** The triangle's corners, and the first again. Side k runs from corner k. */
  readonly #ends = new Int32Array(4);
  /** The inward normals of the three walls, then the triangle's own normal. */
  readonly #planes = new Float64Array(12);
  /** Bit k is set unless side k is on a rim, where there is no wall. */
  #walls = 0;
  readonly #scratch = new Float64Array(3);
  #visit = 0;
  /** For each vertex: eight times its last visit, plus a bit for each wall that it was outside. */
  readonly #vertexMarks: Int32Array;
  /** For each triangle: twice its last visit, plus one once its edges were tested. */
  readonly #triangleMarks: Int32Array;
  readonly #patch: number[] = [];
  #patchSize = 0;

  constructor(mesh: HalfEdges, normals: Float32Array, tolerance: number) {
    this.#mesh = mesh;
    this.#normals = normals;
    this.#tolerance = tolerance;
    this.#vertexMarks = new Int32Array(mesh.leaving.length);
    this.#triangleMarks = new Int32Array(mesh.corners.length / 3);
  }

  /** The triangles of the mesh that the last test looked at. */
  get patch(): number[] {
    return this.#patch.slice(0, this.#patchSize);
  }

  /** Bit k of `rims` is set when the side from corner k is on a rim. */
  holds(a: number, b: number, c: number, rims: number): boolean {
    const ends = this.#ends;
    ends[0] = ends[3] = a;
    ends[1] = b;
    ends[2] = c;
    this.#walls = 7 & ~rims;
    this.#patchSize = 0;
    putNormal(this.#mesh.positions, a, b, c, this.#planes, 9);
    for (let side = 0; side < 3; side++) {
      if (!(rims & (1 << side) ? this.#followsRim(side) : this.#raiseWall(side))) return false;
    }
    return this.#isPatchNear();
  }

  #raiseWall(side: number): boolean {
    const p = this.#mesh.positions;
    const normals = this.#normals;
    const planes = this.#planes;
    const from = 3 * this.#ends[side];
    const to = 3 * this.#ends[side + 1];
    const upX = normals[from] + normals[to];
    const upY = normals[from + 1] + normals[to + 1];
    const upZ = normals[from + 2] + normals[to + 2];
    const x = upY * (p[to + 2] - p[from + 2]) - upZ * (p[to + 1] - p[from + 1]);
    const y = upZ * (p[to] - p[from]) - upX * (p[to + 2] - p[from + 2]);
    const z = upX * (p[to + 1] - p[from + 1]) - upY * (p[to] - p[from]);
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    planes[3 * side] = x * scale;
    planes[3 * side + 1] = y * scale;
    planes[3 * side + 2] = z * scale;
    const upright = upX * planes[9] + upY * planes[10] + upZ * planes[11];
    return scale < Infinity && upright > LEAST_UPRIGHTNESS * Math.sqrt(upX * upX + upY * upY + upZ * upZ);
  }

  #followsRim(side: number): boolean {
    const { corners, leaving } = this.#mesh;
    for (let vertex = this.#ends[side]; vertex !== this.#ends[side + 1]; vertex = corners[next(leaving[vertex])]) {
      if (!this.#isNearSide(side, vertex, vertex, 0)) return false;
    }
    return true;
  }

  #isPatchNear(): boolean {
    const { corners, twins, leaving } = this.#mesh;
    const vertexMarks = this.#vertexMarks;
    const triangleMarks = this.#triangleMarks;
    const patch = this.#patch;
    const ends = this.#ends;
    if (this.#visit === LAST_VISIT) {
      vertexMarks.fill(0);
      triangleMarks.fill(0);
      this.#visit = 0;
    }
    const visit = ++this.#visit;
    // A corner counts as outside its own two walls, so that edges which only touch it are passed over.
    vertexMarks[ends[0]] = 8 * visit + (this.#walls & 0b101);
    vertexMarks[ends[1]] = 8 * visit + (this.#walls & 0b011);
    vertexMarks[ends[2]] = 8 * visit + (this.#walls & 0b110);
    let size = 0;
    // From all three corners, since at a jagged one the walls may cut out a scrap that hangs on by that corner alone.
    for (let k = 0; k < 3; k++) {
      for (let edge = leaving[ends[k]]; edge !== NONE; edge = turned(this.#mesh, edge)) {
        if (triangleMarks[triangleOf(edge)] === 2 * visit) continue;
        patch[size++] = triangleOf(edge);
        triangleMarks[triangleOf(edge)] = 2 * visit;
      }
    }
    // The Euler characteristic, from the three corners and what has none of them. What has just one cancels out.
    let euler = 3;
    // Bit s is set once a triangle was met whose share of the corners is the set s.
    let met = 0;
    for (let i = 0; i < size; i++) {
      const first = 3 * patch[i];
      triangleMarks[patch[i]]++;
      let shared = 0;
      for (let edge = first; edge < first + 3; edge++) {
        const vertex = corners[edge];
        shared |= this.#cornerBit(vertex);
        if (vertexMarks[vertex] >> 3 === visit) continue;
        if (!this.#admitVertex(vertex)) return false;
        if ((vertexMarks[vertex] & 7) === 0 && twins[leaving[vertex]] !== NONE) euler++;
      }
      met |= 1 << shared;
      if (shared === 0) euler++;
      if (this.#meetsSeam(corners[first], corners[first + 1], corners[first + 2], shared)) return false;
      for (let edge = first; edge < first + 3; edge++) {
        const from = corners[edge];
        const to = corners[edge === first + 2 ? first : edge + 1];
        if (vertexMarks[from] & vertexMarks[to] & 7) continue;
        const beyond = twins[edge] === NONE ? NONE : triangleOf(twins[edge]);
        if (beyond !== NONE && triangleMarks[beyond] === 2 * visit + 1) continue;
        const clipped = this.#clipEdge(from, to);
        if (clipped === 'far') return false;
        if (clipped === 'outside' || beyond === NONE) continue;
        if (shared === 0 || (this.#cornerBit(from) | this.#cornerBit(to)) === 0) euler--;
        if (triangleMarks[beyond] === 2 * visit) continue;
        triangleMarks[beyond] = 2 * visit;
        patch[size++] = beyond;
      }
    }
    this.#patchSize = size;
    if (met & (1 << 0b111)) return euler === 3;
    const sharedSides = ((met >> 0b011) & 1) + ((met >> 0b101) & 1) + ((met >> 0b110) & 1);
    return euler - sharedSides === 1;
  }

  /** Whether the line in which two walls meet goes through a triangle that lacks their corner: the mesh folds back. */
  #meetsSeam(a: number, b: number, c: number, shared: number): boolean {
    const outside = this.#vertexMarks[a] | this.#vertexMarks[b] | this.#vertexMarks[c];
    for (let side = 0, before = 2; side < 3; before = side++) {
      if (shared & (1 << side) || !(outside & (1 << side)) || !(outside & (1 << before))) continue;
      const turn = this.#turnAboutSeam(side, before, a, b);
      if (turn * this.#turnAboutSeam(side, before, b, c) > 0 && turn * this.#turnAboutSeam(side, before, c, a) > 0)
        return true;
    }
    return false;
  }

  #turnAboutSeam(side: number, before: number, from: number, to: number): number {
    return (
      this.#depthInside(side, from) * this.#depthInside(before, to) -
      this.#depthInside(side, to) * this.#depthInside(before, from)
    );
  }

  #cornerBit(vertex: number): number {
    const ends = this.#ends;
    return vertex === ends[0] ? 1 : vertex === ends[1] ? 2 : vertex === ends[2] ? 4 : 0;
  }

  #depthInside(side: number, vertex: number): number {
    const depth = riseOf(this.#mesh.positions, this.#ends[side], vertex, this.#planes, 3 * side);
    return Math.abs(depth) > ON_WALL * this.#tolerance ? depth : 0;
  }

  /** Marks the walls that a vertex is outside. False if it is within them all, and too far. */
  #admitVertex(vertex: number): boolean {
    let outside = 0;
    let touched = 0;
    for (let side = 0; side < 3; side++) {
      const depth = this.#depthInside(side, vertex);
      if (depth < 0) outside |= 1 << side;
      else if (depth === 0) touched |= 1 << side;
    }
    outside &= this.#walls;
    this.#vertexMarks[vertex] = 8 * this.#visit + outside;
    if (outside !== 0) return true;
    touched &= this.#walls;
    if (touched !== 0) return this.#isNearSide(31 - Math.clz32(touched), vertex, vertex, 0);
    return this.#isNearTriangle(vertex);
  }

  /** Tests the points at which an edge enters and leaves the walls. */
  #clipEdge(from: number, to: number): 'outside' | 'near' | 'far' {
    const fromOutside = this.#vertexMarks[from] & 7;
    const crossed = fromOutside | (this.#vertexMarks[to] & 7);
    let enter = 0;
    let leave = 1;
    let enterSide = NONE;
    let leaveSide = NONE;
    for (let side = 0; side < 3; side++) {
      if (!(crossed & (1 << side))) continue;
      const depth = this.#depthInside(side, from);
      const share = depth / (depth - this.#depthInside(side, to));
      // An edge that lies along a wall has no share, and its ends are tested as vertices.
      if (Number.isNaN(share)) continue;
      if (fromOutside & (1 << side)) {
        if (share <= enter) continue;
        enter = share;
        enterSide = side;
      } else if (share < leave) {
        leave = share;
        leaveSide = side;
      }
    }
    if (enter > leave) return 'outside';
    if (enterSide !== NONE && !this.#isNearSide(enterSide, from, to, enter)) return 'far';
    return leaveSide === NONE || this.#isNearSide(leaveSide, from, to, leave) ? 'near' : 'far';
  }

  #isNearSide(side: number, from: number, to: number, share: number): boolean {
    const squared = squaredGapToSegment(this.#mesh.positions, this.#ends[side], this.#ends[side + 1], from, to, share);
    return squared <= this.#tolerance * this.#tolerance;
  }

  #isNearTriangle(vertex: number): boolean {
    const p = this.#mesh.positions;
    const ends = this.#ends;
    if (Math.abs(riseOf(p, ends[0], vertex, this.#planes, 9)) > this.#tolerance) return false;
    let isOver = true;
    for (let side = 0; side < 3; side++) {
      putNormal(p, ends[side], ends[side + 1], vertex, this.#scratch, 0);
      if (dot(this.#scratch, 0, this.#planes, 9) >= 0) continue;
      if (this.#isNearSide(side, vertex, vertex, 0)) return true;
      isOver = false;
    }
    return isOver;
  }
}
