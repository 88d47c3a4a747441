import { countOf, latticeOver, stepsOf } from '../geometry/lattice.ts';
import { sampledGrid } from '../implicit/sample.ts';
import { type Progress, silent } from '../support/progress.ts';
import type { Field, Grid, Spline, Vec3 } from '../values.ts';
import { withArena } from '../wasm/arena.ts';
import { applyBands, samplingBand } from './band.ts';

/** The spline's values on a lattice of `shape` over its own box. */
export function sampleSpline(spline: Spline, shape: Vec3, progress: Progress = silent): Float32Array {
  return withArena((arena) => {
    const bands = shape.map((samples, axis) => samplingBand(spline.shape[axis], samples));
    const out = { address: arena.allocate(4 * countOf(shape)), pitch: shape[0] };
    applyBands(arena, bands, { address: arena.put(spline.controls), pitch: spline.shape[0] }, out, progress);
    return arena.view(Float32Array, out.address, countOf(shape)).slice();
  });
}

/**
 * A spline sampled with `size` nodes along its longest side. A grid comes back as it is, and an implicit field on its own
 * lattice, where a given `c` makes its cut faces smooth.
 */
export function gridOf(field: Field, size: number, progress: Progress = silent, c?: number): Grid {
  if (field.kind === 'implicit') return sampledGrid(field, c, progress);
  if (field.kind === 'grid') return field;
  const lattice = latticeOver(field.box, size);
  const sample = Math.max(...stepsOf(lattice));
  const provenance = field.provenance && { ...field.provenance, steps: { ...field.provenance.steps, sample } };
  return {
    kind: 'grid',
    ...lattice,
    values: sampleSpline(field, lattice.shape, progress),
    ...(provenance && { provenance }),
    ...(field.material && { material: field.material }),
  };
}
