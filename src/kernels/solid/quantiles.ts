// The share of a shape that is solid against c, kept as the levels of evenly spaced shares.

import { countAtMost } from '../support/sorted.ts';

export function levelOfShare(quantiles: Float32Array, share: number): number {
  const place = Math.max(0, Math.min(1, share)) * (quantiles.length - 1);
  const below = Math.min(quantiles.length - 2, Math.floor(place));
  return quantiles[below] + (place - below) * (quantiles[below + 1] - quantiles[below]);
}

export function shareAtLevel(quantiles: Float32Array, c: number): number {
  const below = countAtMost(quantiles, c) - 1;
  if (below < 0 || below === quantiles.length - 1) return Number(below >= 0);
  return (below + (c - quantiles[below]) / (quantiles[below + 1] - quantiles[below])) / (quantiles.length - 1);
}
