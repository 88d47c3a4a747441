// What files say of the size and the directions of their voxels.

import { determinantOf, dot } from '../../../kernels/geometry/vectors.ts';
import type { ReadContext, Spacing } from '../reader.ts';

const UNITS: readonly (readonly [RegExp, millimetres: number])[] = [
  [/^(å|angstroms?)$/, 1e-7],
  [/^(nm|nanomet(er|re)s?)$/, 1e-6],
  // A micro sign comes in many codings, and ImageJ escapes it.
  [/^(([uµμ\uFFFD]|\\u00b5|&#(181|xb5);)m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(in|inch(es)?)$/, 25.4],
  [/^(m|met(er|re)s?)$/, 1000],
];
/** Programs that know no size write one of these, in dots an inch. */
const SCREEN_DENSITIES = [1, 72, 75, 96, 100, 120, 144, 150, 200, 300];

/** How many millimetres a unit is, if the name is one of a length. */
export function millimetresIn(unit = ''): number | undefined {
  return UNITS.find(([pattern]) => pattern.test(unit.trim().toLowerCase()))?.[1];
}

/** Steps along x, y and z, each with its unit in millimetres if known. Steps of 1 with no unit say nothing. */
export function spacingOf(
  steps: readonly (number | undefined)[],
  units: readonly (number | undefined)[] | number | undefined,
): Spacing | undefined {
  const unitOf = (axis: number) => (typeof units === 'object' ? (units[axis] ?? units[0]) : units);
  const lengths = [0, 1, 2].map((axis) => {
    const length = Math.abs(steps[axis] ?? NaN) * (unitOf(axis) ?? 1);
    // Files keep these as fractions or as float32, which leaves noise in the last digits.
    return length > 0 && length < Infinity ? Number(length.toPrecision(7)) : undefined;
  });
  const basis = unitOf(0) === undefined ? 'unitless' : 'mm';
  const isBlank = (length: number | undefined) => length === undefined || (length === 1 && basis === 'unitless');
  return lengths.every(isBlank) ? undefined : { basis, steps: lengths };
}

/** From a picture's pixels a millimetre along x and y. */
export function spacingOfDensity(x: number, y: number): Spacing | undefined {
  const isDefault = x === y && SCREEN_DENSITIES.some((density) => Math.abs(25.4 * x - density) < 0.03);
  return isDefault ? undefined : spacingOf([1 / x, 1 / y], 1);
}

/** Samples stay in the order they are stored in. That only turns the part, unless its axes are mirrored or askew. */
export function checkDirections(directions: readonly number[], context: ReadContext): void {
  if (directions.length !== 9) return;
  const axes = [0, 3, 6].map((at) => directions.slice(at, at + 3));
  if (determinantOf(directions) < 0) {
    context.warn(
      "The file's axes are left-handed, so the part is a mirror image of the real one. Where that matters, give its surface a stretch of −1 in Transform.",
    );
  }
  const cosines = axes.map((a, i) => dot(a, axes[(i + 1) % 3]) / Math.hypot(...a) / Math.hypot(...axes[(i + 1) % 3]));
  if (cosines.some((cosine) => Math.abs(cosine) > 0.01))
    context.warn(
      "The file's axes are not at right angles, as with a tilted gantry, so the part is sheared. Resample the scan first.",
    );
}
