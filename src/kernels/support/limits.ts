import { InputError } from './errors.ts';
import { figure } from './text.ts';

/** The most that one value may hold. Kernels address 4 GiB, and these leave them room to work. */
export const LIMITS = {
  points: 50_000_000,
  triangles: 50_000_000,
  samples: 600 ** 3,
  layers: 100_000,
} as const;

/** Refuses a count past its limit. Call it before allocating. */
export function checkLimit(what: keyof typeof LIMITS, count: number, remedy: string): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(`${figure(count)} ${what} are more than the limit of ${figure(LIMITS[what])}. ${remedy}`);
}
