// What VTK's two kinds of file have in common: images, and polygonal data.

import { vec3 } from '../../../kernels/geometry/lattice.ts';
import { InputError } from '../../../kernels/support/errors.ts';
import { listed } from '../../../kernels/support/text.ts';
import type { Grid, Surface } from '../../../kernels/values.ts';
import { damaged, PROGRESS_MASK, quoted, type ReadContext } from '../reader.ts';
import { Faces, NumberList, surfaceOf } from '../surfaces/surface.ts';
import { type Numbers, volumeIn, voxelAxes } from '../volumes/array.ts';

export interface ImageArray {
  readonly name: string;
  readonly components: number;
  readonly onCells: boolean;
  /** Whether the file marks it as the one to show. */
  readonly isActive: boolean;
  read(count: number): Numbers;
}

export interface Image {
  /** Points along each axis. */
  readonly sizes: readonly number[];
  readonly origin: readonly number[];
  readonly steps: readonly number[];
  readonly arrays: readonly ImageArray[];
}

export function otherDataSet(type: string): InputError {
  return new InputError(
    `This VTK file holds a data set of type ${quoted(type)}, and only images and polygonal data are read. In ParaView, apply Extract Surface and save a .vtp, or Resample To Image and save a .vti.`,
  );
}

export function imageGrid({ sizes, origin, steps, arrays }: Image, context: ReadContext): Grid {
  const isSound = [sizes, origin, steps].every((vector) => vector.length === 3 && vector.every(Number.isFinite));
  if (
    !isSound ||
    sizes.some((size) => size < 1 || !Number.isInteger(size)) ||
    steps.some((step, axis) => step <= 0 && sizes[axis] > 1)
  )
    throw damaged('The VTK header does not describe an image with positive sizes and spacings');
  const rank = ({ isActive, components }: ImageArray) => (isActive ? 2 : 0) + (components === 1 ? 1 : 0);
  const [array, ...others] = arrays
    .filter(({ name }) => !/^vtk(Ghost|Valid)/.test(name))
    .sort((a, b) => rank(b) - rank(a));
  if (!array) throw new InputError('The VTK image holds no values. Save it with an array of point data or cell data.');
  if (others.length > 0) {
    const names = listed(
      others.slice(0, 5).map(({ name }) => quoted(name)),
      'or',
    );
    context.warn(`The array ${quoted(array.name)} was read. To use ${names}, save the image with that array alone.`);
  }
  const shape = vec3((axis) => (array.onCells ? Math.max(1, sizes[axis] - 1) : sizes[axis]));
  const first = vec3((axis) => origin[axis] + (shape[axis] < sizes[axis] ? steps[axis] / 2 : 0));
  context.stated.spacing = { basis: 'coordinates', steps: steps.map((step) => (step > 0 ? step : 1)), origin: first };
  return volumeIn(
    array.read(array.components * shape[0] * shape[1] * shape[2]),
    voxelAxes(shape, array.components),
    context,
  );
}

export type CellKind = 'lines' | 'polygons' | 'strips';

/** Gathers the pieces of polygonal data. Lines become struts. */
export class PolyData {
  readonly #positions = new NumberList(Float64Array);
  readonly #faces = new Faces();
  readonly #struts = new NumberList(Uint32Array);
  readonly #context: ReadContext;
  /** The first point of the latest piece. */
  #first = 0;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  addPoints(positions: Float64Array): void {
    this.#first = this.#positions.length / 3;
    for (const coordinate of positions) this.#positions.push(coordinate);
  }

  /** Cell i has the vertices from `ends[i − 1]`, or from the start, to `ends[i]`. */
  addCells(kind: CellKind, vertices: Float64Array, ends: Float64Array): void {
    const points = this.#positions.length / 3 - this.#first;
    if (vertices.some((vertex) => vertex >>> 0 !== vertex || vertex >= points))
      throw damaged('A cell names a point that does not exist');
    const all = vertices.map((vertex) => this.#first + vertex);
    ends.forEach((end, i) => {
      if ((i & PROGRESS_MASK) === 0) this.#context.progress(i / ends.length);
      const start = ends[i - 1] ?? 0;
      if (!Number.isInteger(end) || end < start || end > all.length)
        throw damaged('The cells do not follow one another');
      const cell = all.subarray(start, end);
      if (kind === 'lines') this.#struts.pushLinks(cell);
      else if (kind === 'polygons') this.#faces.add(cell);
      else this.#faces.addStrip(cell);
    });
  }

  surface(): Surface {
    const positions = this.#positions.values;
    return surfaceOf(positions, this.#faces.triangulate(positions, this.#context), this.#context, this.#struts.values);
  }
}
