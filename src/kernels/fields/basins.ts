import type { Progress } from '../support/progress.ts';
import type { Grid } from '../values.ts';

const LEVELS = 8192;

/**
 * Gives each node the seed that reaches it by the path that stays farthest from the surface, so basins meet where the
 * distance is least. Returns how many walls part each node from the first seed, the outside.
 */
export function depthsOf({ shape, values }: Grid, seeds: readonly number[], progress: Progress): Uint8Array {
  const [nx, ny, nz] = shape;
  const scale = (LEVELS - 1) / values.reduce((a, b) => Math.max(a, b));
  // A queue for each level, as lists through the nodes.
  const [heads, tails, next] = [new Int32Array(LEVELS).fill(-1), new Int32Array(LEVELS), new Int32Array(values.length)];
  const basins = new Int32Array(values.length).fill(-1);
  const walls = seeds.map(() => new Set<number>());
  let level = LEVELS - 1;
  const reach = (node: number, basin: number): void => {
    if (basins[node] >= 0) {
      if (basins[node] !== basin) walls[basin].add(basins[node]);
      return;
    }
    const own = Math.min(level, Math.floor(values[node] * scale));
    basins[node] = basin;
    next[node] = -1;
    if (heads[own] < 0) heads[own] = node;
    else next[tails[own]] = node;
    tails[own] = node;
  };
  seeds.forEach(reach);
  for (let done = 0; level >= 0; level--) {
    for (let node = heads[level]; node >= 0; node = next[node]) {
      if (done++ % 65536 === 0) progress(done / values.length);
      const [x, y, z] = [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
      if (x > 0) reach(node - 1, basins[node]);
      if (x < nx - 1) reach(node + 1, basins[node]);
      if (y > 0) reach(node - nx, basins[node]);
      if (y < ny - 1) reach(node + nx, basins[node]);
      if (z > 0) reach(node - nx * ny, basins[node]);
      if (z < nz - 1) reach(node + nx * ny, basins[node]);
    }
  }
  const depths = new Map([[0, 0]]);
  for (const [basin, depth] of depths)
    for (const other of walls[basin]) if (!depths.has(other)) depths.set(other, depth + 1);
  const depthOf = seeds.map((_, basin) => depths.get(basin) ?? 0);
  return new Uint8Array(values.length).map((_, node) => depthOf[basins[node]]);
}
