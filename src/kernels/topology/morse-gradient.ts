import { countOf, vec3 } from '../geometry/lattice.ts';
import { InputError } from '../support/errors.ts';
import { part, type Progress } from '../support/progress.ts';
import type { Vec3 } from '../values.ts';
import type { Arena } from '../wasm/arena.ts';
import kernels from './morse-gradient.generated.ts';
import * as words from './morse-layout.ts';

const VERTICES_PER_CHUNK = 2 ** 16;
/** A cell's name keeps four bits for its place in a star. */
const MOST_VERTICES = 2 ** 28;

/** A grid with its discrete gradient, in the arena. */
export interface MorseComplex {
  /** The address of the block that `morse-layout.ts` describes. */
  readonly layout: number;
  /** With the border. */
  readonly vertices: number;
  /** The number of critical cells of each dimension. */
  readonly counts: readonly number[];
  /** Space for the extremum that each critical edge, and each critical square, is paired with. */
  readonly killed: readonly Int32Array[];
}

/**
 * Takes the gradient of the lower stars of values on vertices, which are floats or non-negative ranks.
 * With `dual`, of the grid in reverse order, inside a shell that is lower than all of it.
 */
export function morseComplexOf(
  arena: Arena,
  values: Float32Array | Int32Array,
  inner: Vec3,
  dual: boolean,
  progress: Progress,
): MorseComplex {
  const margin = dual ? 2 : 1;
  const shape = vec3((axis) => inner[axis] + 2 * margin);
  const [vertices, strideY, strideZ] = [countOf(shape), shape[0], shape[0] * shape[1]];
  if (vertices > MOST_VERTICES) {
    throw new InputError(`A grid of ${inner.join(' × ')} is too large for persistence. Choose a smaller size.`);
  }
  const wordsOf = (count: number) => arena.view(Int32Array, arena.allocate(4 * count), count);

  const keys = wordsOf(vertices);
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  const area = inner[0] * inner[1];
  for (let z = 0; z < inner[2]; z++) {
    keys.set(bits.subarray(z * area, (z + 1) * area), (z + margin + 1) * strideZ - area);
    progress(0);
  }
  const table = arena.allocate((4 + words.STAR_ENTRY_BYTES) * words.STAR_SLOTS);
  arena.view(Int32Array, table, words.STAR_SLOTS).fill(0);
  const buckets = (vertices >> words.BUCKET_BITS) + 1;
  const block = wordsOf(words.LAYOUT_WORDS);
  const layout = block.byteOffset;
  block.set([-1, 1, -strideY, strideY, -strideZ, strideZ], words.STEPS);
  block[words.KEYS] = keys.byteOffset;
  block[words.CODES] = arena.allocate(2 * buckets * 2 ** words.BUCKET_BITS);
  block[words.TABLE] = table;
  block[words.BUCKETS] = wordsOf(4 * buckets).byteOffset;
  block[words.VERTEX_COUNT] = vertices;
  arena.each(kernels, 'layOutPlane', shape[2], [layout, ...inner, Number(dual)], part(progress, 0, 0.1));

  const chunks = Math.ceil(vertices / VERTICES_PER_CHUNK);
  arena.each(
    kernels,
    'codeStars',
    chunks,
    [layout, VERTICES_PER_CHUNK, arena.allocate(4096 * arena.seats)],
    part(progress, 0.1, 0.8),
  );

  const cursors = wordsOf(4 * chunks);
  arena.each(
    kernels,
    'countCells',
    chunks,
    [layout, VERTICES_PER_CHUNK, cursors.byteOffset],
    part(progress, 0.8, 0.85),
  );
  const counts = [0, 0, 0, 0];
  cursors.forEach((count, i) => {
    cursors[i] = counts[i % 4];
    counts[i % 4] += count;
  });
  const killed = [counts[1], counts[2]].map(wordsOf);
  const addresses = (lists: Int32Array[]) => lists.map(({ byteOffset }) => byteOffset);
  for (const first of [words.CELLS, words.RANKS, words.SORTED_CELLS]) block.set(addresses(counts.map(wordsOf)), first);
  block.set(counts, words.COUNTS);
  block.set(addresses(killed), words.KILLED);
  arena.each(kernels, 'listCells', chunks, [layout, VERTICES_PER_CHUNK, cursors.byteOffset], part(progress, 0.85, 0.9));

  arena.scope(() => {
    const spaces = arena.put(Int32Array.from(counts, (count) => arena.allocate(16 * count + 8192)));
    arena.each(kernels, 'rankCells', 4, [layout, spaces], part(progress, 0.9, 1));
  });
  return { layout, vertices, counts, killed };
}
