// Where a sealed cavity lies, for the warning that tells of it.

import { indicesOf, stepsOf, positionOf, vec3 } from '../../kernels/geometry/lattice.ts';
import { paddedShape } from '../../kernels/meshing/mesh.ts';
import { planesOf } from '../../kernels/modelling/surface.ts';
import { flipParts, largestOf, type Part } from '../../kernels/solid/bits.ts';
import { loosePartWarnings } from '../../kernels/thickness/warnings.ts';
import type { Diagram, Solid, Vec3 } from '../../kernels/values.ts';

/** Whether a warning is the one about the cavities among these pieces, loops and cavities. */
export const isOfCavities = (text: string, betti: Vec3): boolean => loosePartWarnings([1, 0, betti[2]]).includes(text);

/** A sample within a solid's largest cavity. */
export function cavityIn(solid: Solid, pulse: () => void): Vec3 {
  const planes = planesOf(solid, pulse);
  const shape = paddedShape(planes);
  let [size, seen, middle] = [0, 0, 0];
  const choose = (parts: readonly Part[]) => {
    size = largestOf(parts);
    const largest = parts.find((own) => own.size === size);
    return (own: Part) => own === largest;
  };
  const flipped = (sample: number) => {
    if (seen++ === size >> 1) middle = sample;
  };
  flipParts({ shape, bits: planes.bits.slice() }, solid.construction, 'cavities', { choose, flipped }, pulse);
  const [indices, steps] = [indicesOf(shape, middle), stepsOf(planes)];
  return vec3((axis) => planes.box.min[axis] + (indices[axis] - planes.pad) * steps[axis]);
}

/** The deepest place of the cavities that a diagram has at c. */
export function cavityAt(diagram: Diagram, c: number): Vec3 | undefined {
  const { dimension, birth, death, deathSample } = diagram;
  let deepest = -1;
  dimension.forEach((own, pair) => {
    if (own === 2 && birth[pair] <= c && death[pair] > (death[deepest] ?? c)) deepest = pair;
  });
  return deathSample[deepest] >= 0 ? positionOf(diagram, deathSample[deepest]) : undefined;
}
