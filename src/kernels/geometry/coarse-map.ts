import type { CoarseMap, Lattice } from '../values.ts';
import { countOf, latticeOver, positionOf, stepsOf, vec3 } from './lattice.ts';

export type AtPlace = (x: number, y: number, z: number) => number;

/** For each axis, the node of `coarse` at or below each node of `fine`. */
function nodesBelow(coarse: Lattice, fine: Lattice, shift: number): Int32Array[] {
  const [wide, narrow] = [stepsOf(coarse), stepsOf(fine)];
  return fine.shape.map((count, axis) =>
    Int32Array.from({ length: count }, (_, i) => {
      const place = (fine.box.min[axis] + i * narrow[axis] - coarse.box.min[axis]) / wide[axis] || 0;
      return Math.max(0, Math.min(coarse.shape[axis] - 1, Math.floor(place + shift)));
    }),
  );
}

function lookUp({ shape, values }: CoarseMap, [nx, ny]: Lattice['shape'], [x, y, z]: Int32Array[]) {
  return (sample: number): number =>
    values[x[sample % nx] + shape[0] * (y[((sample / nx) | 0) % ny] + shape[1] * z[(sample / (nx * ny)) | 0])];
}

/** The map's value at the node nearest to each sample of another lattice. */
export function nearestIn(map: CoarseMap, fine: Lattice): (sample: number) => number {
  return lookUp(map, fine.shape, nodesBelow(map, fine, 0.5));
}

const PRODUCT_SIZE = 40;

/** One map times another, on a coarse lattice over the first. */
export function productOf(map: CoarseMap, other: CoarseMap | undefined): CoarseMap {
  const lattice = latticeOver(map.box, PRODUCT_SIZE);
  const [own, times] = [nearestIn(map, lattice), other ? nearestIn(other, lattice) : () => 1];
  return { ...lattice, values: new Float32Array(countOf(lattice.shape)).map((_, node) => own(node) * times(node)) };
}

/** The map's greatest value at the eight nodes around each sample, so that a step in it is never missed. */
export function greatestIn(map: CoarseMap, fine: Lattice): (sample: number) => number {
  const values = map.values.slice();
  for (let axis = 0, stride = 1; axis < 3; stride *= map.shape[axis++]) {
    for (let node = 0; node < values.length; node++) {
      const isLast = Math.floor(node / stride) % map.shape[axis] === map.shape[axis] - 1;
      if (!isLast) values[node] = Math.max(values[node], values[node + stride]);
    }
  }
  return lookUp({ ...map, values }, fine.shape, nodesBelow(map, fine, 0));
}

function nodeNearest(lattice: Lattice): AtPlace {
  const [{ shape, box }, steps] = [lattice, stepsOf(lattice)];
  const index = (value: number, axis: number) =>
    Math.max(0, Math.min(shape[axis] - 1, Math.round((value - box.min[axis]) / steps[axis] || 0)));
  return (x, y, z) => index(x, 0) + shape[0] * (index(y, 1) + shape[1] * index(z, 2));
}

/** The map's value at the node nearest to a place. */
export function nearestAt(map: CoarseMap): AtPlace {
  const nodeAt = nodeNearest(map);
  return (x, y, z) => map.values[nodeAt(x, y, z)];
}

/** A map, with a node amid each cell of `coarse`, of a quantity that is known at the samples of `fine`. */
export function cellsOf(coarse: Lattice, fine: Lattice, valueAt: (sample: number) => number): CoarseMap {
  const [steps, sampleAt] = [stepsOf(coarse), nodeNearest(fine)];
  const [min, max] = [coarse.box.min, coarse.box.max].map((corner) => vec3((axis) => corner[axis] + steps[axis] / 2));
  const cells = { shape: coarse.shape, box: { min, max } };
  const values = new Float32Array(countOf(cells.shape)).map((_, node) => valueAt(sampleAt(...positionOf(cells, node))));
  return { ...cells, values };
}

/** Gives each node that is zero the greatest value among the nearest that are not. */
export function fillGaps({ shape, values }: CoarseMap): void {
  for (let isOpen = values.some(Boolean); isOpen;) {
    const known = values.slice();
    isOpen = false;
    for (let node = 0; node < values.length; node++) {
      if (known[node] > 0) continue;
      for (let axis = 0, stride = 1; axis < 3; stride *= shape[axis++]) {
        const index = Math.floor(node / stride) % shape[axis];
        if (index > 0) values[node] = Math.max(values[node], known[node - stride]);
        if (index < shape[axis] - 1) values[node] = Math.max(values[node], known[node + stride]);
      }
      isOpen ||= values[node] === 0;
    }
  }
}
