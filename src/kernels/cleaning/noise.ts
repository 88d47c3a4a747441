import { boundsOf, sidesOf } from '../geometry/lattice.ts';
import { checkLimit } from '../support/limits.ts';
import type { Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';

/** Points moved by Gaussian noise on each axis, followed by `strays` more that lie anywhere in their box. */
export function withNoise(
  positions: Float64Array,
  deviation: number,
  strays: number,
  seed: number,
  progress: Progress,
): Float64Array {
  checkLimit('points', positions.length / 3 + strays, 'Add fewer strays.');
  const random = seededRandom(seed);
  const box = boundsOf(positions);
  const sides = sidesOf(box);
  const noisy = new Float64Array(positions.length + 3 * strays);
  for (let at = 0; at < noisy.length; at++) {
    if (at % 65536 === 0) progress(at / noisy.length);
    noisy[at] =
      at < positions.length
        ? positions[at] + deviation * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
        : box.min[at % 3] + random() * sides[at % 3];
  }
  return noisy;
}
