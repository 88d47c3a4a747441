import { longestSide, rowWords, sidesOf, stepsOf } from '../geometry/lattice.ts';
import { clearanceOn } from '../solid/crossing.ts';
import type { Lattice, Slices } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import contours from './contours.generated.ts';
import { batchSize, type Section, sectionLayout, tapsAlong } from './section.ts';

/** The loops of one layer. They never cross or touch; outlines run counter-clockwise and holes clockwise. */
export interface Contours {
  /** x and y of each point, loop after loop. A loop's last point repeats its first. */
  readonly points: Float64Array;
  /** For each loop, the index of the point after its last. */
  readonly ends: Uint32Array;
  /** The area inside each loop, negative for a hole. */
  readonly areas: Float64Array;
  /** Least x, least y, greatest x, greatest y; infinite when there are no loops. */
  readonly bounds: Float64Array;
}

/** A sheet, and how finely to trace it. */
export type Cut = Pick<Slices, 'field' | 'c' | 'construction' | 'resolution'>;

/** The samples of one layer. */
function layerLattice({ field: { box }, resolution }: Cut): Lattice {
  const [nx, ny] = sidesOf(box).map((side) =>
    Math.max(2, Math.round((side / longestSide(box)) * (resolution - 1)) + 1),
  );
  return { shape: [nx, ny, 1], box };
}

/** The least distance between a point of the contours and any sample, which rounding must stay well below. */
export function leastGap(cut: Cut): number {
  const lattice = layerLattice(cut);
  return clearanceOn(lattice.shape) * Math.min(...stepsOf(lattice).slice(0, 2));
}

/** The height at which a layer is cut. */
export function cutHeight({ box, layerHeight }: Pick<Slices, 'box' | 'layerHeight'>, layer: number): number {
  return box.min[2] + (layer + 0.5) * layerHeight;
}

/** Traces a sheet at any heights, several at a time. */
export class Tracer {
  readonly #lattice: Lattice;
  readonly #section: Section;
  readonly #joinsDiagonals: boolean;
  readonly #workBytes: number;

  constructor(cut: Cut) {
    const { field, c, construction } = cut;
    this.#lattice = layerLattice(cut);
    const [nx, ny] = this.#lattice.shape;
    const [columns, rows] = [nx, ny].map((count, axis) => tapsAlong(field, axis, count, (i) => i / (count - 1)));
    this.#section = { field, c, columns, rows };
    this.#joinsDiagonals = construction === 'cell';
    this.#workBytes = 64 * Math.ceil(((nx + 2 + rowWords(nx + 2)) * (ny + 2)) / 16);
  }

  /** What `read` makes of the contours at each height. It sees working memory, so it must copy what it keeps. */
  *trace<T>(heights: readonly number[], read: (contours: Contours) => T): Generator<T> {
    const batch = withArena((arena) => batchSize(arena, this.#workBytes));
    for (let i = 0; i < heights.length; i += batch) yield* this.#traceBatch(heights.slice(i, i + batch), read);
  }

  #traceBatch<T>(heights: readonly number[], read: (contours: Contours) => T): T[] {
    const { length } = heights;
    const { shape, box } = this.#lattice;
    return withArena((arena) => {
      const layout = sectionLayout(arena, this.#section, heights);
      const [counts, bounds] = [arena.allocate(4 * length), arena.allocate(32 * length)];
      const work = [layout, arena.allocate(this.#workBytes * length), this.#workBytes, counts] as const;
      arena.each(contours, 'sampleLayer', length, [...work]);

      // A loop has at least four vertices, and repeats one.
      const targets = Array.from(arena.view(Uint32Array, counts, length), (vertices) =>
        [20, 1, 2].map((bytes) => arena.allocate(bytes * vertices)),
      );
      const frame = Float64Array.of(box.min[0], box.min[1], ...stepsOf(this.#lattice));
      arena.each(contours, 'traceLayer', length, [
        ...work,
        arena.put(Uint32Array.from(targets.flat())),
        bounds,
        arena.put(frame),
        clearanceOn(shape),
        Number(this.#joinsDiagonals),
      ]);

      return Array.from(arena.view(Uint32Array, counts, length), (loops, layer) => {
        const [points, loopEnds, areas] = targets[layer];
        const ends = arena.view(Uint32Array, loopEnds, loops);
        return read({
          points: arena.view(Float64Array, points, 2 * (ends.at(-1) ?? 0)),
          ends,
          areas: arena.view(Float64Array, areas, loops),
          bounds: arena.view(Float64Array, bounds + 32 * layer, 4),
        });
      });
    });
  }
}

/** The contours of the given layers, traced as they are asked for. */
export function contoursOf(slices: Slices, layers: readonly number[]): Generator<Contours> {
  return new Tracer(slices).trace(
    layers.map((layer) => cutHeight(slices, layer)),
    ({ points, ends, areas, bounds }) => ({
      points: points.slice(),
      ends: ends.slice(),
      areas: areas.slice(),
      bounds: bounds.slice(),
    }),
  );
}

/** The contours of one layer, in the field's coordinates. */
export function layerContours(slices: Slices, layer: number): Contours {
  const [traced] = contoursOf(slices, [layer]);
  return traced;
}

/** The x, y pairs of each loop. */
export function loopsOf({ points, ends }: Contours): Float64Array[] {
  return Array.from(ends, (end, loop) => points.subarray(loop && 2 * ends[loop - 1], 2 * end));
}
