// WebGL 1 has no 3D textures, so a field's planes are laid side by side in a flat one.

import { countOf, latticeOver, stepsOf, vec3 } from '../../../kernels/geometry/lattice.ts';
import { isInMillimetres, isSheet, surfaceBoxOf } from '../../../kernels/geometry/meaning.ts';
import { sampledGrid } from '../../../kernels/implicit/sample.ts';
import { growthOf } from '../../../kernels/solid/growth.ts';
import { sampleSpline } from '../../../kernels/spline/sample.ts';
import { silent } from '../../../kernels/support/progress.ts';
import type { Field, Grid, Growth, Implicit, Lattice, Vec3 } from '../../../kernels/values.ts';
import { type ColourScale, colourScale, SCALE_SAMPLES } from '../drawing/colour-scale.ts';

/** Every device in use takes a texture this large. */
const MOST_TEXELS = 4096;

export interface Atlas extends Lattice {
  readonly growth: Growth;
  readonly columns: number;
  readonly width: number;
  readonly height: number;
  /** The steepest change along any axis, per millimetre. It bounds a ray's safe step in a field that is no distance. */
  readonly slope: number;
  readonly colours: ColourScale;
  /** Whether the field has more detail than this holds. */
  readonly reduced: boolean;
}

function fitted(shape: Vec3): Vec3 {
  for (let scale = 1; ; scale *= 0.98) {
    const [nx, ny, nz] = vec3((axis) => Math.ceil(shape[axis] * scale));
    if (Math.floor(MOST_TEXELS / nx) * Math.floor(MOST_TEXELS / ny) >= nz) return [nx, ny, nz];
  }
}

/** Linear interpolation along one axis, to `count` samples. */
function resampled(values: Float32Array, shape: Vec3, axis: number, count: number): Float32Array {
  const before = shape[axis];
  if (before === count) return values;
  const run = [1, shape[0], shape[0] * shape[1]][axis];
  const result = new Float32Array((values.length / before) * count);
  for (let line = 0, to = 0; to < result.length; line++) {
    for (let i = 0; i < count; i++) {
      const place = (i * (before - 1)) / Math.max(1, count - 1);
      const below = Math.min(Math.floor(place), before - 2);
      for (let from = (line * before + below) * run, end = from + run; from < end; from++) {
        result[to++] = values[from] + (place - below) * (values[from + run] - values[from]);
      }
    }
  }
  return result;
}

/** A wall thinner than the samples that can be shown would fall apart, so it is drawn just thick enough. */
function sampledPart(field: Implicit): Grid {
  const lattice = { shape: fitted(field.shape), box: field.box };
  const c = field.kept?.c;
  const grid = sampledGrid(field, c, silent, lattice);
  const lack = !c || !isSheet(field) ? 0 : 0.6 * Math.max(...stepsOf(lattice)) - c;
  for (let i = 0; lack > 0 && i < grid.values.length; i++) grid.values[i] -= lack;
  return grid;
}

function reducedGrid(field: Grid): Grid {
  const { box } = field;
  const shape = fitted(field.shape);
  const values = [0, 1, 2].reduce((current, axis) => {
    const soFar = vec3((other) => (other < axis ? shape : field.shape)[other]);
    return resampled(current, soFar, axis, shape[axis]);
  }, field.values);
  return { kind: 'grid', shape, box, values };
}

function sampled(field: Field): Grid {
  switch (field.kind) {
    case 'grid':
      return reducedGrid(field);
    case 'implicit':
      return sampledPart(field);
    case 'spline': {
      const { box } = field;
      const shape = fitted(latticeOver(box, Math.max(128, Math.min(512, 1.5 * Math.max(...field.shape)))).shape);
      return { kind: 'grid', shape, box, values: sampleSpline(field, shape, silent) };
    }
  }
}

function slopeOf(grid: Grid): number {
  const { values, shape } = grid;
  const [nx, ny] = shape;
  let [dx, dy, dz] = [0, 0, 0];
  for (let row = 0; row < values.length; row += nx) {
    const south = (row / nx) % ny > 0 ? nx : 0;
    const below = row >= nx * ny ? nx * ny : 0;
    for (let i = row; i < row + nx; i++) {
      if (i > row) dx = Math.max(dx, Math.abs(values[i] - values[i - 1]));
      dy = Math.max(dy, Math.abs(values[i] - values[i - south]));
      dz = Math.max(dz, Math.abs(values[i] - values[i - below]));
    }
  }
  return Math.max(...stepsOf(grid).map((step, axis) => (step > 0 ? [dx, dy, dz][axis] / step : 0))) || 1;
}

/** A spread of the values in the middle of the grid: the margin around a surface would use up the colours. */
function typicalValues({ shape, box, values }: Grid, field: Field): Float32Array {
  const core = surfaceBoxOf(field);
  const steps = stepsOf({ shape, box });
  const indexAt = (axis: number, fraction: number) => {
    const place = core.min[axis] + fraction * (core.max[axis] - core.min[axis]);
    return Math.max(0, Math.min(shape[axis] - 1, Math.round((place - box.min[axis]) / (steps[axis] || 1))));
  };
  return Float32Array.from({ length: SCALE_SAMPLES }, (_, i) => {
    // Multiples of these three fill a cube evenly.
    const [x, y, z] = vec3((axis) => indexAt(axis, (i * [0.8191725, 0.6710436, 0.5497005][axis]) % 1));
    return values[x + shape[0] * (y + shape[1] * z)];
  });
}

/** Each texel holds a sample and the one above it, as 16-bit fractions of the way from least to greatest. */
export function atlasOf(field: Field): Atlas & { texels: Uint8Array } {
  const grid = sampled(field);
  const { shape, box, values } = grid;
  const growth = growthOf(grid, silent);
  const [nx, ny, nz] = shape;
  const columns = Math.min(nz, Math.floor(MOST_TEXELS / nx));
  const [width, height] = [columns * nx, Math.ceil(nz / columns) * ny];
  const words = new Uint32Array(width * height);
  const { least } = growth;
  const scale = 65535 / (growth.greatest - least || 1);
  for (let z = 0, from = 0; z < nz; z++) {
    const above = z < nz - 1 ? nx * ny : 0;
    for (let y = 0; y < ny; y++) {
      let to = (Math.floor(z / columns) * ny + y) * width + (z % columns) * nx;
      for (const end = from + nx; from < end; from++) {
        words[to++] = ((values[from] - least) * scale + 0.5) | (((values[from + above] - least) * scale + 0.5) << 16);
      }
    }
  }
  return {
    shape,
    box,
    growth,
    texels: new Uint8Array(words.buffer),
    columns,
    width,
    height,
    slope: slopeOf(grid),
    colours: colourScale(isInMillimetres(field) ? 'f (mm)' : 'f', typicalValues(grid, field)),
    reduced: countOf(shape) < countOf(field.shape),
  };
}
