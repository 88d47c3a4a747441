// The wall around the reference gyroid, measured along the equation's own normals and by nothing of the product's.

import { seededRandom } from '../../src/kernels/support/random.ts';

const { sin, cos } = Math;
const FREQUENCY = 12 * Math.PI;

/** Newton's method from a place, to a point on the gyroid and its normal; null if it does not get there. */
function footOf(start) {
  let [x, y, z] = start.map((value) => FREQUENCY * value);
  for (let step = 0; step < 8; step++) {
    const g = sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x);
    const dx = cos(x) * cos(y) - sin(z) * sin(x);
    const dy = cos(y) * cos(z) - sin(x) * sin(y);
    const dz = cos(z) * cos(x) - sin(y) * sin(z);
    const slope = Math.hypot(dx, dy, dz);
    if (Math.abs(g) < 1e-7) return [[x, y, z].map((value) => value / FREQUENCY), [dx / slope, dy / slope, dz / slope]];
    [x, y, z] = [x - (g * dx) / slope ** 2, y - (g * dy) / slope ** 2, z - (g * dz) / slope ** 2];
  }
  return null;
}

function trilinear({ shape: [nx, ny, nz], box: { min, max }, values }, x, y, z) {
  const u = ((x - min[0]) / (max[0] - min[0])) * (nx - 1);
  const v = ((y - min[1]) / (max[1] - min[1])) * (ny - 1);
  const w = ((z - min[2]) / (max[2] - min[2])) * (nz - 1);
  const first = (u | 0) + nx * ((v | 0) + ny * (w | 0));
  const inRow = (at) => values[at] + (u % 1) * (values[at + 1] - values[at]);
  const inLayer = (at) => inRow(at) + (v % 1) * (inRow(at + nx) - inRow(at));
  return inLayer(first) + (w % 1) * (inLayer(first + nx * ny) - inLayer(first));
}

/** The mean and the least wall over 2c, at `count` points away from the faces of the cube of that side. */
export function wallAlongNormals(grid, c, count, side = 1) {
  const random = seededRandom(1);
  let [sum, least] = [0, Infinity];
  for (let done = 0; done < count;) {
    const foot = footOf([side * random(), side * random(), side * random()]);
    if (!foot?.[0].every((value) => value > 0.04 && value < side - 0.04)) continue;
    const [[x, y, z], [dx, dy, dz]] = foot;
    const reach = (step) => {
      let t = 0;
      for (let halvings = 0; halvings < 7; halvings++, step /= 2)
        while (trilinear(grid, x + (t + step) * dx, y + (t + step) * dy, z + (t + step) * dz) <= c) t += step;
      return Math.abs(t);
    };
    const wall = (reach(c / 4) + reach(-c / 4)) / (2 * c);
    [sum, least] = [sum + wall, Math.min(least, wall)];
    done++;
  }
  return { mean: sum / count, least };
}
