import { stepsOf, vec3, volumeOf } from '../geometry/lattice.ts';
import { part, type Progress, silent } from '../support/progress.ts';
import type { Box, Grid, Growth, Lattice } from '../values.ts';
import { type Arena, withArena } from '../wasm/arena.ts';
import kernels from './growth.generated.ts';

const BINS = 4096;

type Grown = Lattice & { readonly growth: Growth };

function extremesOf(arena: Arena, values: number, { shape }: Lattice, progress: Progress): Omit<Growth, 'volumes'> {
  const [nx, ny, nz] = shape;
  const [rows, columns, maxima] = [ny, nx, 1].map((count) =>
    arena.view(Float32Array, arena.allocate(4 * count * nz), count * nz),
  );
  arena.each(
    kernels,
    'scanPlane',
    nz,
    [values, nx, ny, rows.byteOffset, columns.byteOffset, maxima.byteOffset],
    progress,
  );
  const [x, y, z] = shape.map((count) => new Float32Array(count).fill(Infinity));
  for (let k = 0; k < nz; k++) {
    for (let i = 0; i < nx; i++) x[i] = Math.min(x[i], columns[k * nx + i]);
    for (let j = 0; j < ny; j++) {
      y[j] = Math.min(y[j], rows[k * ny + j]);
      z[k] = Math.min(z[k], rows[k * ny + j]);
    }
  }
  return {
    least: z.reduce((a, b) => Math.min(a, b)),
    greatest: maxima.reduce((a, b) => Math.max(a, b)),
    planeMinima: [x, y, z],
  };
}

/** The volume and the bounds of the solid f ≤ c for every c, in one pass and to within a fraction of a cell. */
export function growthOf(grid: Grid, progress: Progress = silent): Growth {
  return withArena((arena) => {
    const values = arena.put(grid.values);
    const extremes = extremesOf(arena, values, grid, part(progress, 0, 0.2));
    const { least, greatest } = extremes;
    const slabs = Math.min(grid.shape[2] - 1, 16 + Math.floor(grid.values.length / 2 ** 20));
    const kinks = arena.view(Float64Array, arena.allocate(16 * (BINS + 1) * slabs), 2 * (BINS + 1) * slabs);
    const scale = greatest > least ? BINS / (greatest - least) : 0;
    arena.each(
      kernels,
      'addSlab',
      slabs,
      [slabs, values, ...grid.shape, least, scale, BINS, kinks.byteOffset],
      part(progress, 0.2, 1),
    );

    const cell = volumeOf({ min: [0, 0, 0], max: stepsOf(grid) });
    const volumes = new Float64Array(BINS + 1);
    for (let bin = 0, slope = 0; bin < BINS; bin++) {
      let lag = 0;
      for (let at = 2 * bin; at < kinks.length; at += 2 * (BINS + 1)) {
        slope += kinks[at];
        lag += kinks[at + 1];
      }
      volumes[bin + 1] = volumes[bin] + Math.max(0, slope - lag) * cell;
    }
    return { ...extremes, volumes };
  });
}

/** The volume of the solid f ≤ c. */
export function volumeAt({ growth: { least, greatest, volumes } }: Grown, c: number): number {
  if (c < least) return 0;
  if (c >= greatest) return volumes[volumes.length - 1];
  const position = ((c - least) / (greatest - least)) * (volumes.length - 1);
  const bin = Math.min(Math.floor(position), volumes.length - 2);
  return volumes[bin] + (position - bin) * (volumes[bin + 1] - volumes[bin]);
}

/** The bounds of the solid f ≤ c, or null when it is empty. */
export function sheetBoxAt(grown: Grown, c: number): Box | null {
  if (c < grown.growth.least) return null;
  const steps = stepsOf(grown);
  const edge = (axis: number, outward: 1 | -1): number => {
    const minima = grown.growth.planeMinima[axis];
    let inside = outward > 0 ? minima.length - 1 : 0;
    while (minima[inside] > c) inside -= outward;
    const beyond = (c - minima[inside]) / ((minima[inside + outward] ?? Infinity) - minima[inside]);
    return grown.box.min[axis] + (inside + outward * beyond) * steps[axis];
  };
  return { min: vec3((axis) => edge(axis, -1)), max: vec3((axis) => edge(axis, 1)) };
}

/** V(c): the volume of the solid over that of its own bounding box. */
export function volumeRatioAt(grown: Grown, c: number): number {
  const box = sheetBoxAt(grown, c);
  return box && volumeOf(box) > 0 ? Math.min(1, volumeAt(grown, c) / volumeOf(box)) : 0;
}
