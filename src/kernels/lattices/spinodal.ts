import type { Progress } from '../support/progress.ts';
import { seededRandom } from '../support/random.ts';

/**
 * A Gaussian random field whose waves are all about one cell long, as spinodal decomposition starts with. It is periodic
 * over `cells` a side, and sampled `size` times along each, the repeated last samples left out.
 */
export function spinodalWaves(cells: number, size: number, seed: number, progress: Progress): Float32Array {
  const random = seededRandom(seed);
  const numbers = Array.from({ length: 2 * cells + 1 }, (_, i) => i - cells);
  const waves = numbers
    .flatMap((kx) => numbers.flatMap((ky) => numbers.map((kz) => ({ kx, ky, kz }))))
    .filter(({ kx, ky, kz }) => (kx || ky || kz) > 0 && Math.abs(Math.hypot(kx, ky, kz) - cells) < 0.5)
    .map((wave) => ({ ...wave, height: Math.sqrt(-Math.log(1 - random())), phase: 2 * Math.PI * random() }));
  const turn = (2 * Math.PI) / size;
  const [cosines, sines] = [Math.cos, Math.sin].map((f) => Float64Array.from({ length: size }, (_, i) => f(turn * i)));
  const values = new Float32Array(size ** 3);
  const [even, odd] = [new Float64Array(cells + 1), new Float64Array(cells + 1)];
  for (let row = 0; row < size * size; row++) {
    if (row % size === 0) progress(row / size ** 2);
    // Along a row, the waves of one kx add up to one.
    even.fill(0);
    odd.fill(0);
    for (const { kx, ky, kz, height, phase } of waves) {
      const angle = phase + turn * (ky * (row % size) + kz * Math.floor(row / size));
      even[kx] += height * Math.cos(angle);
      odd[kx] += height * Math.sin(angle);
    }
    for (let x = 0; x < size; x++) {
      let sum = 0;
      for (let kx = 0; kx <= cells; kx++) sum += even[kx] * cosines[(kx * x) % size] - odd[kx] * sines[(kx * x) % size];
      values[row * size + x] = sum;
    }
  }
  return values;
}
