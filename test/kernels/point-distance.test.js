import { test } from 'node:test';
import fc from 'fast-check';
import { distanceToPoints } from '../../src/kernels/distance/point-distance.ts';
import { boundsOf, domainAround, latticeOver, longestSide, positionOf } from '../../src/kernels/geometry/lattice.ts';
import { seededRandom } from '../../src/kernels/support/random.ts';
import { assertClose } from '../support/fields.js';

const CLOUDS = {
  scattered: (random) => [random(), 0.6 * random(), 0.3 * random()],
  flat: (random) => [random(), random(), 0],
  repeated: (random) => [0, 0, 0].map(() => Math.floor(3 * random())),
  // From its centre, every point is as near as any other.
  sphere(random) {
    const point = [random() - 0.5, random() - 0.5, random() - 0.5];
    return point.map((value) => value / Math.hypot(...point));
  },
};

test('distances equal brute force, for any cloud at any scale and place', () => {
  const arbitraries = [
    fc.constantFrom(...Object.values(CLOUDS)),
    fc.integer({ min: 5, max: 300 }),
    fc.integer({ min: 4, max: 23 }),
    fc.constantFrom(1e-3, 1, 1e3),
    fc.constantFrom(0, 1e6),
    fc.nat(),
  ];
  const property = fc.property(...arbitraries, (cloud, count, size, scale, offset, seed) => {
    const random = seededRandom(seed);
    const points = Array.from({ length: count }, () => cloud(random).map((value) => scale * (value + offset)));
    const positions = Float64Array.from(points.flat());
    const lattice = latticeOver(domainAround(boundsOf(positions)), size);
    distanceToPoints(positions, lattice).forEach((distance, node) => {
      const [x, y, z] = positionOf(lattice, node);
      let least = Infinity;
      for (const point of points)
        least = Math.min(least, (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2);
      assertClose(distance, Math.sqrt(least), 3e-7 * longestSide(lattice.box));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
