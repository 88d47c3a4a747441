import { boundsOf, countOf, stepsOf } from '../geometry/lattice.ts';
import { cornersWithStruts } from '../geometry/parts.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import type { Box, Lattice, Mesh, Vec3 } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import kernel from './triangle-distance.generated.ts';

const [RECORD_BYTES, NODE_BYTES, LEAF_BYTES, TILE] = [16, 96, 192, 8];
/** Triangles and queries in a chunk of work. */
const [TRIANGLE_SPAN, QUERY_SPAN] = [2 ** 14, 512];
const BUILD_SHARE = 0.2;

/** Float32 work is done from an origin near the data, in units that keep every coordinate within ±1. */
interface Frame {
  readonly origin: Vec3;
  readonly scale: number;
}

function frameAround(origin: Vec3, boxes: readonly Box[]): Frame {
  const reach = boxes.flatMap(({ min, max }) => origin.flatMap((from, axis) => [from - min[axis], max[axis] - from]));
  return { origin, scale: Math.max(...reach) || 1 };
}

function putPositions(arena: Arena, positions: Float64Array, { origin, scale }: Frame): number {
  const address = arena.allocate(4 * positions.length);
  const local = arena.view(Float32Array, address, positions.length);
  for (let axis = 0; axis < 3; axis++) {
    const from = origin[axis];
    for (let at = axis; at < positions.length; at += 3) local[at] = (positions[at] - from) / scale;
  }
  return address;
}

/** Builds the tree by median splits, and returns the arguments by which a query finds it. */
function buildTree(arena: Arena, mesh: Mesh, frame: Frame, progress: Progress): [number, number, number, number] {
  const corners = cornersWithStruts(mesh);
  const count = corners.length / 3;
  if (count === 0) throw new InputError('The mesh has no triangles to measure to. Check the step that made it.');
  let leaves = 4;
  while (4 * leaves < count) leaves *= 4;
  const firstLeaf = (leaves - 1) / 3;
  const [tree, frames] = [arena.allocate(NODE_BYTES * firstLeaf), arena.allocate(LEAF_BYTES * Math.ceil(count / 4))];
  arena.scope(() => {
    const records = arena.allocate(RECORD_BYTES * count);
    const source = [count, records, putPositions(arena, mesh.positions, frame), arena.put(corners)] as const;
    arena.each(
      kernel,
      'listCentres',
      Math.ceil(count / TRIANGLE_SPAN),
      [TRIANGLE_SPAN, ...source],
      part(progress, 0, 0.1),
    );
    for (let span = 4 * leaves; span > TRIANGLE_SPAN; span /= 2) {
      arena.each(
        kernel,
        'halveRuns',
        Math.ceil(count / span),
        [span, span / 2, count, records],
        part(progress, 0.1, 0.1),
      );
    }
    arena.each(
      kernel,
      'halveRuns',
      Math.ceil(count / TRIANGLE_SPAN),
      [TRIANGLE_SPAN, 4, count, records],
      part(progress, 0.1, 0.8),
    );
    const span = Math.min(leaves, TRIANGLE_SPAN);
    arena.each(kernel, 'fillLeaves', leaves / span, [span, ...source, tree, frames, firstLeaf], part(progress, 0.8, 1));
  });
  arena.exports(kernel).fitBoxes(tree, firstLeaf);
  return [tree, frames, firstLeaf, frame.scale];
}

/** The distance from each node of a lattice to the nearest triangle or strut of a mesh, exact to float32. */
export function distanceToTriangles(mesh: Mesh, lattice: Lattice, progress: Progress = silent): Float32Array {
  const { shape, box } = lattice;
  const frame = frameAround(box.min, [box, boundsOf(mesh.positions)]);
  return withArena((arena) => {
    const tree = buildTree(arena, mesh, frame, part(progress, 0, BUILD_SHARE));
    const out = arena.allocate(4 * countOf(shape));
    const tiles = shape.reduce((product, nodes) => product * Math.ceil(nodes / TILE), 1);
    const [dx, dy, dz] = stepsOf(lattice).map((step) => step / frame.scale);
    arena.each(kernel, 'measureTile', tiles, [...tree, out, ...shape, dx, dy, dz], part(progress, BUILD_SHARE, 1));
    return arena.view(Float32Array, out, countOf(shape)).slice();
  });
}

/** The same from x, y, z triples. It is quickest when each lies near the one before. */
export function distancesToMesh(mesh: Mesh, positions: Float64Array, progress: Progress = silent): Float32Array {
  const box = boundsOf(mesh.positions);
  const frame = frameAround(box.min, [box, boundsOf(positions)]);
  const count = positions.length / 3;
  return withArena((arena) => {
    const tree = buildTree(arena, mesh, frame, part(progress, 0, BUILD_SHARE));
    const [out, points] = [arena.allocate(4 * count), putPositions(arena, positions, frame)];
    arena.each(
      kernel,
      'measurePoints',
      Math.ceil(count / QUERY_SPAN),
      [...tree, out, QUERY_SPAN, count, points],
      part(progress, BUILD_SHARE, 1),
    );
    return arena.view(Float32Array, out, count).slice();
  });
}
