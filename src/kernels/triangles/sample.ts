// Even points on a mesh. Many candidates are spread by area; then, round after round, those farthest from every point
// so far become points. Each round fills the widest gaps, so the widest left is about as small as the least spacing.

import { joined } from '../geometry/arrange.ts';
import { InputError } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';
import type { Mesh } from '../values.ts';
import { strutLengths, triangleAreas } from './area.ts';

const [CANDIDATES_A_POINT, FEWEST_CANDIDATES, CANDIDATE_BUDGET] = [12, 2 ** 13, 2 ** 25];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A round takes the candidates whose squared gap is at least this share of the widest. */
const ROUND_SHARE = 0.93;
/** The next candidate is drawn from the last so many in the queue: enough to leave no pattern, few enough for the cache. */
const DRAWN_AMONG = 2 ** 13;

/** Candidates sorted into the hashed cells of a grid. */
interface Candidates {
  readonly positions: Float64Array;
  /** Where each bucket starts; a power of two of them, and one more for the end. */
  readonly starts: Int32Array;
  readonly cell: number;
}

/**
 * Cells that follow each other in x get buckets that do. The hash is linear, so the cells around a run of buckets lie
 * in nine more runs, and work in the order of the buckets stays in the processor's cache.
 */
function bucketOf(x: number, y: number, z: number, buckets: number): number {
  return (x + ((Math.imul(y, 0xc13fa9a9) + Math.imul(z, 0x91e10da5)) >>> (Math.clz32(buckets) + 1))) & (buckets - 1);
}

/** Equal shares of the area get one position each; within a triangle they form a golden-ratio lattice. */
function spread(
  mesh: Mesh,
  areas: Float64Array,
  total: number,
  count: number,
  random: () => number,
  progress: Progress,
): Float64Array {
  const { positions, triangles } = mesh;
  const spots = new Float64Array(3 * count);
  const [shift, turn, last] = [random(), random(), areas.findLastIndex((area) => area > 0)];
  for (let i = 0, triangle = 0, before = 0; i < count; i++) {
    if ((i & 0xffff) === 0) progress(i / count);
    const target = ((i + shift) * total) / count;
    while (triangle < last && before + areas[triangle] <= target) before += areas[triangle++];
    const outward = Math.sqrt(Math.min(1, (target - before) / areas[triangle]));
    const across = turn + i * GOLDEN - Math.floor(turn + i * GOLDEN);
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[3 * triangle] + axis];
      const b = positions[3 * triangles[3 * triangle + 1] + axis];
      const c = positions[3 * triangles[3 * triangle + 2] + axis];
      spots[3 * i + axis] = a + outward * (b - a + across * (c - b));
    }
  }
  return spots;
}

function sortIntoCells(spots: Float64Array, cell: number, buckets: number, progress: Progress): Candidates {
  const [positions, starts] = [new Float64Array(spots.length), new Int32Array(buckets + 1)];
  const homes = new Int32Array(spots.length / 3);
  for (let i = 0; i < homes.length; i++) {
    if ((i & 0xffff) === 0) progress(i / homes.length / 2);
    homes[i] = bucketOf(
      Math.floor(spots[3 * i] / cell),
      Math.floor(spots[3 * i + 1] / cell),
      Math.floor(spots[3 * i + 2] / cell),
      buckets,
    );
    starts[homes[i]]++;
  }
  for (let bucket = 1; bucket <= buckets; bucket++) starts[bucket] += starts[bucket - 1];
  for (let i = 0; i < homes.length; i++) {
    if ((i & 0xffff) === 0) progress(0.5 + i / homes.length / 2);
    const place = --starts[homes[i]];
    for (let axis = 0; axis < 3; axis++) positions[3 * place + axis] = spots[3 * i + axis];
  }
  return { positions, starts, cell };
}

/** Makes a candidate a point, and narrows the gaps of those within a cell of it. */
function take({ positions, starts, cell }: Candidates, gaps: Float32Array, chosen: number): void {
  const x = positions[3 * chosen];
  const y = positions[3 * chosen + 1];
  const z = positions[3 * chosen + 2];
  const cellX = Math.floor(x / cell);
  const cellY = Math.floor(y / cell);
  const cellZ = Math.floor(z / cell);
  const perCell = 1 / (cell * cell);
  const buckets = starts.length - 1;
  for (let row = 0; row < 9; row++) {
    // The three cells of a row are one stretch of candidates, or two where they wrap round the end of the buckets.
    let bucket = bucketOf(cellX - 1, cellY + (row % 3) - 1, cellZ + ((row / 3) | 0) - 1, buckets);
    for (let after = bucket + 3; after > 0; after -= buckets, bucket = 0) {
      for (let i = starts[bucket], end = starts[Math.min(after, buckets)]; i < end; i++) {
        const dx = positions[3 * i] - x;
        const dy = positions[3 * i + 1] - y;
        const dz = positions[3 * i + 2] - z;
        const gap = (dx * dx + dy * dy + dz * dz) * perCell;
        if (gap < gaps[i]) gaps[i] = gap;
      }
    }
  }
  gaps[chosen] = -1;
}

/** Lists the candidates in the widest gaps. Returns how many, and the least gap that counts. */
function listWidest(gaps: Float32Array, queue: Int32Array): [waiting: number, least: number] {
  let widest = 0;
  for (let i = 0; i < gaps.length; i++) if (gaps[i] > widest) widest = gaps[i];
  const least = ROUND_SHARE * widest;
  let waiting = 0;
  for (let i = 0; i < gaps.length; i++) if (gaps[i] >= least) queue[waiting++] = i;
  return [waiting, least];
}

function pickFarthest(candidates: Candidates, count: number, random: () => number, progress: Progress): Float64Array {
  // The squared distance to the nearest point, in cells and at most 1; negative for the points themselves.
  const gaps = new Float32Array(candidates.positions.length / 3).fill(1);
  const [queue, points] = [new Int32Array(gaps.length), new Float64Array(3 * count)];
  for (let taken = 0; taken < count;) {
    const [length, least] = listWidest(gaps, queue);
    for (let waiting = length; waiting > 0 && taken < count;) {
      const place = waiting - 1 - Math.floor(random() * Math.min(waiting, DRAWN_AMONG));
      const candidate = queue[place];
      queue[place] = queue[--waiting];
      if (gaps[candidate] < least) continue;
      if ((taken & 0x3ff) === 0) progress(taken / count);
      take(candidates, gaps, candidate);
      for (let axis = 0; axis < 3; axis++) points[3 * taken + axis] = candidates.positions[3 * candidate + axis];
      taken++;
    }
  }
  return points;
}

/** Equal shares of the struts' length get one point each. */
function alongStruts(
  mesh: Mesh,
  lengths: Float64Array,
  total: number,
  count: number,
  progress: Progress,
): Float64Array {
  const { positions, struts = [] } = mesh;
  const points = new Float64Array(3 * count);
  const last = lengths.findLastIndex((length) => length > 0);
  for (let i = 0, strut = 0, before = 0; i < count; i++) {
    if ((i & 0xffff) === 0) progress(0);
    const target = ((i + 0.5) * total) / count;
    while (strut < last && before + lengths[strut] <= target) before += lengths[strut++];
    const share = Math.min(1, (target - before) / lengths[strut]);
    for (let axis = 0; axis < 3; axis++) {
      const from = positions[3 * struts[2 * strut] + axis];
      points[3 * i + axis] = from + share * (positions[3 * struts[2 * strut + 1] + axis] - from);
    }
  }
  return points;
}

/** Exactly `count` evenly spaced points on a mesh's triangles and struts, the same for the same seed. */
export function sampleSurface(mesh: Mesh, count: number, seed: number, progress: Progress = silent): Float64Array {
  checkLimit('points', count, 'Ask for fewer points.');
  const [areas, lengths] = [triangleAreas(mesh), strutLengths(mesh)];
  const [area, length] = [areas, lengths].map((sizes) => sizes.reduce((sum, size) => sum + size, 0));
  if (!(area + length > 0 && area + length < Infinity))
    throw new InputError('The mesh has no area to put points on. Check the step that made it.');
  if (length === 0) return overTriangles(mesh, areas, area, count, seed, progress);
  // One spacing s serves both: area / s² + length / s = count.
  const spacing = (length + Math.sqrt(length ** 2 + 4 * area * count)) / (2 * count);
  const onStruts = Math.round(length / spacing);
  const along = alongStruts(mesh, lengths, length, onStruts, progress);
  return onStruts < count
    ? joined(Float64Array, [overTriangles(mesh, areas, area, count - onStruts, seed, progress), along])
    : along;
}

function overTriangles(
  mesh: Mesh,
  areas: Float64Array,
  total: number,
  count: number,
  seed: number,
  progress: Progress,
): Float64Array {
  const random = seededRandom(seed);
  const candidates = Math.max(FEWEST_CANDIDATES, 2 * count, Math.min(CANDIDATE_BUDGET, CANDIDATES_A_POINT * count));
  const spots = spread(mesh, areas, total, candidates, random, part(progress, 0, 0.15));
  const sorted = sortIntoCells(
    spots,
    Math.sqrt(total / count),
    2 ** Math.ceil(Math.log2(4 * count + 1)),
    part(progress, 0.15, 0.3),
  );
  return pickFarthest(sorted, count, random, part(progress, 0.3, 1));
}
